"""Which event a message is about."""

from datetime import timedelta

from django.utils import timezone

from directory.models import Agency
from warning.weather.alert import Alert, Info
from warning.weather.models import AlertRecord, WeatherEvent

# Event numbers begin again each year, and no event lasts this long.
_SAME_EVENT = timedelta(days=150)
# A radio header and the API's copy carry nearly the same time of issue.
_TWINS = timedelta(minutes=5)


def key_of(alert: Alert, info: Info) -> str:
    return info.vtec.key if info.vtec else f"{alert.key} {info.event}"[:220]


def referred_to(agency: Agency, alert: Alert) -> list[WeatherEvent]:
    records = AlertRecord.objects.filter(agency=agency, identifier__in=alert.references[:500])
    return list(WeatherEvent.objects.filter(pk__in=records.values("event")))


def find_event(agency: Agency, alert: Alert, info: Info, zones: set[str]) -> WeatherEvent | None:
    events = WeatherEvent.objects.filter(agency=agency, ends_at__gt=timezone.now() - _SAME_EVENT)
    is_new = info.vtec.action == "NEW" if info.vtec else alert.msg_type == "Alert"
    if alert.is_header and (heard := events.filter(header=alert.key).last()):
        return heard
    if event := events.filter(key=key_of(alert, info)).last():
        # A warning that begins after its namesake has ended is another warning.
        return None if is_new and info.vtec and alert.sent > event.ends_at else event
    if not info.vtec and not is_new and (earlier := referred_to(agency, alert)):
        return earlier[-1]
    # Each header pairs with one warning, so that two distinct warnings both act.
    others = events.filter(header="") if alert.is_header else events.filter(only_by_header=True)
    twins = [
        event
        for event in others.filter(name__iexact=info.event)
        if zones & set(event.zones)
        and (
            abs(event.issued_at - alert.sent) <= _TWINS
            or (not is_new and event.ends_at > alert.sent)
        )
    ]
    return min(twins, key=lambda event: abs(event.issued_at - alert.sent), default=None)
