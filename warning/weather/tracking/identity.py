"""Which event a message is about."""

import re
from datetime import timedelta

from django.db.models import Q, QuerySet
from django.utils import timezone

from directory.models import Agency
from warning.weather.alerts.alert import Alert, Info
from warning.weather.models import AlertRecord, WeatherEvent

# Event numbers begin again each year, and no event lasts this long.
_SAME_EVENT = timedelta(days=150)
# A radio header and the API's copy carry nearly the same time of issue.
_TWINS = timedelta(minutes=5)
# A follow-up that comes this long after the end belongs to a warning whose start we missed.
_LAPSED = timedelta(hours=1)


def key_of(alert: Alert, info: Info) -> str:
    return info.vtec.key if info.vtec else f"{alert.key} {info.event}"[:220]


def referred_to(agency: Agency, alert: Alert) -> list[WeatherEvent]:
    records = AlertRecord.objects.filter(agency=agency, identifier__in=alert.references[:500])
    return list(WeatherEvent.objects.filter(pk__in=records.values("event")))


def same_name(one: str, other: str) -> bool:
    """The API's "Evacuation - Immediate" is the radio's "Evacuation Immediate"."""
    return re.findall(r"\w+", one.casefold()) == re.findall(r"\w+", other.casefold())


def find_event(agency: Agency, alert: Alert, info: Info, zones: set[str]) -> WeatherEvent | None:
    events = WeatherEvent.objects.filter(agency=agency, ends_at__gt=timezone.now() - _SAME_EVENT)
    event = events.filter(key=key_of(alert, info)).last()
    if not (event or info.vtec):
        # By its own identifier too, since an update since then has given the event another key.
        known = events.filter(messages__identifier__in=[alert.key, *alert.references[:500]])
        event = next((e for e in known.order_by("-pk") if same_name(e.name, info.event)), None)
    if event is None:
        return _twin(events, alert, info, zones)
    # A warning that begins after its namesake has ended is another warning.
    grace = timedelta(0) if info.vtec and info.vtec.action == "NEW" else _LAPSED
    return None if alert.sent > event.ends_at + grace and not alert.ending_of(info) else event


def _twin(
    events: QuerySet[WeatherEvent], alert: Alert, info: Info, zones: set[str]
) -> WeatherEvent | None:
    # Each header pairs with one warning, so that two distinct warnings both act. Transmitters
    # list their own counties for one warning, but give it the same times.
    unpaired = Q(header="") | Q(header__endswith=alert.id[alert.id.rfind("+") :])
    others = events.filter(unpaired if alert.is_header else Q(only_by_header=True))
    follows = not alert.begins(info)
    twins = [
        event
        for event in others.filter(ends_at__gt=alert.sent - _TWINS)
        if same_name(event.name, info.event)
        and zones & set(event.zones)
        and (
            abs(event.issued_at - alert.sent) <= _TWINS or (follows and event.ends_at > alert.sent)
        )
    ]
    return min(twins, key=lambda event: abs(event.issued_at - alert.sent), default=None)
