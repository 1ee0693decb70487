"""Which event a message is about."""

import hashlib
import re
from datetime import timedelta

from directory.models import Agency
from warning.weather.alerts.alert import Alert, Info
from warning.weather.alerts.standards import name_key
from warning.weather.models import WeatherEvent
from warning.weather.tracking.memory import Memory

# A radio header and the API's copy carry nearly the same time of issue.
_TWINS = timedelta(minutes=5)
# Without VTEC, an update that comes this long after the end begins anew.
_LAPSED = timedelta(hours=1)


def key_of(alert: Alert, info: Info) -> str:
    return info.vtec.key if info.vtec else f"{alert.key} {info.event}"[:220]


def fingerprint_of(alert: Alert, info: Info) -> str:
    ends = info.hazard_ends or info.expires
    if info.vtec or alert.is_header or not ends:
        return ""
    # The NWS's headline gives the time of issue, and nothing that its other words do not.
    headline = re.sub(r" issued .*", "", info.headline)
    words = f"{info.event} {headline} {info.description} {info.instruction} {ends.timestamp()}"
    return hashlib.sha256(name_key(words).encode()).hexdigest()


def referred_to(agency: Agency, alert: Alert, memory: Memory | None = None) -> list[WeatherEvent]:
    return (memory or Memory(agency)).told_by(alert.references)


def same_name(one: str, other: str) -> bool:
    return name_key(one) == name_key(other)


def find_event(
    agency: Agency, alert: Alert, info: Info, zones: set[str], memory: Memory | None = None
) -> WeatherEvent | None:
    memory = memory or Memory(agency)
    events, key, fingerprint = memory.events(), key_of(alert, info), fingerprint_of(alert, info)
    event = next((one for one in events if one.key == key), None)
    if not (event or info.vtec):
        # By its own identifier too, since an update since then has given the event another key.
        known = memory.told_by([alert.key, *alert.references])
        known += [one for one in events if zones and fingerprint == one.fingerprint != ""]
        event = next((one for one in known if same_name(one.name, info.event)), None)
    if event is None:
        return _twin(events, alert, info, zones)
    if alert.ending_of(info) or (info.vtec and not alert.begins(info)):
        return event
    # A warning that begins after its namesake has ended is another warning.
    return None if alert.sent > event.ends_at + (timedelta(0) if info.vtec else _LAPSED) else event


def _twin(
    events: list[WeatherEvent], alert: Alert, info: Info, zones: set[str]
) -> WeatherEvent | None:
    def is_unpaired(event: WeatherEvent) -> bool:
        # Each header pairs with one warning, so that two distinct warnings both act. Transmitters
        # list their own counties for one warning, but give it the same times.
        if not alert.is_header:
            return event.only_by_header
        return not event.header or event.header.endswith(alert.id[alert.id.rfind("+") :])

    follows = not alert.begins(info)
    twins = [
        event
        for event in filter(is_unpaired, events)
        if event.ends_at > alert.sent - _TWINS
        and same_name(event.name, info.event)
        and zones & {*event.zones, *(c for some in event.zone_counties.values() for c in some)}
        and (
            abs(event.issued_at - alert.sent) <= _TWINS or (follows and event.ends_at > alert.sent)
        )
    ]
    return min(twins, key=lambda event: abs(event.issued_at - alert.sent), default=None)
