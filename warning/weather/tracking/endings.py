"""An event's ending, in all of our area or in part of it."""

import re
from datetime import datetime, timedelta

from directory.formats.geometry import read_area
from warning.weather.alerts.alert import Alert, Info
from warning.weather.coverage import BY_POLYGON, Territory, as_geojson
from warning.weather.models import WeatherEvent
from warning.weather.tracking.effects import Effect
from warning.weather.tracking.memory import Memory
from warning.weather.tracking.parts import Parts
from warning.weather.tracking.zones import Zones

NOT_OURS = "It is not for our area."
_SAYS_ENDED = re.compile(r"(?i)\b(?:is|been)\s+cancell?ed|\b(?:will|to|has)\s+expired?\b")


def elsewhere(territory: Territory, zones: Zones, alert: Alert, info: Info) -> Effect:
    """A message about an event of ours, for somewhere else."""
    event, before = zones.event, zones.live()
    if info.polygons and not (alert.ending_of(info) or only_adds(alert, info)):
        if effect := _end_a_part(zones, alert):
            return effect
        if zones.take_outline(alert.sent):
            zones.update(before, just_before(alert), None)
    elif info.vtec and info.same and territory.agency.same_codes:
        zones.disown(info)
    if zones.live() == before:
        return Effect(NOT_OURS, event)
    return _after_ending(territory, zones, before, "It no longer covers us.")


def end(
    event: WeatherEvent,
    alert: Alert,
    ending: str,
    zones: set[str] | None = None,
    memory: Memory | None = None,
) -> Effect:
    ledger = Zones(event, (memory or Memory(event.agency)).now)
    if effect := _end_a_part(ledger, alert):
        return effect
    before = ledger.live()
    ledger.update(zones or set(event.zones), alert.sent, None)
    return _after_ending(Territory(event.agency), ledger, before, f"It was {ending}.")


def end_in(territory: Territory, zones: Zones, alert: Alert, info: Info, ours: set[str]) -> Effect:
    if effect := _end_a_part(zones, alert):
        return effect
    before = zones.live()
    zones.update(zones.named_by(info, ours) | {BY_POLYGON}, alert.sent, None)
    return _after_ending(territory, zones, before, f"It was {alert.ending_of(info)}.")


def _end_a_part(zones: Zones, alert: Alert) -> Effect | None:
    """None unless the event goes on in alerts that this message does not name."""
    event, parts = zones.event, Parts(zones.event, alert, zones.now)
    parts.withdraw()
    if not (parts.own and parts.others and zones.live()):
        return None
    area = as_geojson(parts.with_others(None)) or event.area
    effect = Effect("It ended, and another alert with its words stands.", event)
    effect.shrank, event.area, event.covered = area != event.area, area, area
    return effect


def corrects_an_ending(event: WeatherEvent, alert: Alert, info: Info) -> bool:
    """A corrected cancellation has the code COR, as a corrected warning does."""
    if not (event.cancelled and info.vtec and info.vtec.action == "COR"):
        return False
    words = f"{info.headline} {info.parameter('NWSheadline')} {info.description}"
    return alert.msg_type == "Cancel" or bool(_SAYS_ENDED.search(words))


def _after_ending(territory: Territory, zones: Zones, before: set[str], why: str) -> Effect:
    event, codes = zones.event, zones.live_codes()
    if not codes:
        event.ends_at = min(event.ends_at, zones.now)
        event.cancelled |= bool(before) or not event.round
        cancelled = bool(before) and why.endswith("cancelled.")
        return Effect(why, event, ended=bool(before), is_news=bool(before), all_clear=cancelled)
    if zones.live() == before:
        return Effect("A later message has overtaken it, or it is for other zones.", event)
    effect = Effect("It ended for some of our area.", event)
    effect.counties = [county.name for county in territory.counties_of(codes)]
    if event.area:
        area = read_area(event.area)
        effect.shrank = (remaining := territory.within(area, codes)) is not area
        event.area = event.covered = as_geojson(remaining)
    return effect


def just_before(alert: Alert) -> datetime:
    """Leaving a zone out must yield to a block or message of the same moment that names it."""
    return alert.sent - timedelta(milliseconds=1)


def only_adds(alert: Alert, info: Info) -> bool:
    """Its polygon is one of several, and says nothing of where the event does not stand."""
    blocks = sum(one.language == info.language for one in alert.infos)
    return blocks > 1 or (not info.vtec and alert.begins(info))
