"""What one info block means for one event, zone by zone."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

import shapely
from django.utils import timezone

from directory.formats.geometry import read_area
from notifications.models import Mode
from warning.procedures.facts.triggers import Trigger
from warning.weather.alerts.alert import Alert, Info, threat_rank
from warning.weather.alerts.codes import STORM_BASED
from warning.weather.coverage import BY_POLYGON, Territory, as_geojson
from warning.weather.feed_health import feed_age
from warning.weather.models import WeatherEvent
from warning.weather.tracking.facts import facts_of
from warning.weather.tracking.identity import find_event, key_of

_ROUNDING_DEGREES = 0.001
_WITHOUT_EXPIRY = timedelta(hours=1)
# Three polls. It is also how lately the feed must have answered for waiting to be worth it.
_WAIT_FOR_POLYGON = timedelta(seconds=90)


@dataclass
class Effect:
    """`event` is changed and not yet saved. With `ended`, everything for it is to stand down."""

    why: str
    event: WeatherEvent | None = None
    trigger: Trigger | None = None
    ended: bool = False
    is_news: bool = False
    # Its issuer cancelled it, as opposed to replacing it or letting it run out.
    all_clear: bool = False


def track(territory: Territory, alert: Alert, info: Info) -> Effect:
    ending, now = alert.ending_of(info), timezone.now()
    if alert.status != "Actual" or info.is_test:
        return Effect("It is a test or an exercise.")
    if not (alert.is_public or ending):
        return Effect("It is not for the public.")
    if alert.msg_type in ("Ack", "Error"):
        return Effect("It is not an alert.")
    # A partial cancel lists the counties that it drops, yet may carry the polygon that remains.
    zones = (
        territory.codes_in(info) if ending and (info.same or info.ugc) else territory.zones_in(info)
    )
    event = find_event(territory.agency, alert, info, zones)
    if event and not zones and info.polygons and not ending:
        return _end(event, set(event.zones), _just_before(alert), "It no longer covers us.")
    if not zones:
        return Effect("It is not for our area.")
    known = event or WeatherEvent(
        agency=territory.agency,
        name=info.event,
        level=info.level,
        issued_at=alert.sent,
        ends_at=now,
    )
    if outranks := known.only_by_header and not alert.is_header:
        _adopt(known, alert, info)
    if not alert.is_header or not event:
        known.key, known.only_by_header = key_of(alert, info), alert.is_header
    if ending:
        # Kept even for an event that we never saw, in case its first message comes late.
        return end(known, alert, ending, zones | {BY_POLYGON})
    if min(_ends(alert, info), info.expires or datetime.max.replace(tzinfo=UTC)) <= now:
        return Effect("It has expired.")
    if alert.is_header:
        # Its end holds the times, by which another transmitter's copy is known.
        known.header = alert.id[-200:]
        if event and (event.cancelled or not event.only_by_header):
            return Effect("We already have this warning.", known)
    effect = _continue(territory, known, zones, alert, info)
    if outranks:
        # The header's whole counties may never have been called.
        known.covered = known.area
    return effect


def end(event: WeatherEvent, alert: Alert, ending: str, zones: set[str] | None = None) -> Effect:
    effect = _end(event, zones or set(event.zones), alert, f"It was {ending}.")
    effect.all_clear = effect.ended and ending == "cancelled"
    return effect


def _adopt(event: WeatherEvent, alert: Alert, info: Info) -> None:
    """The full message outranks the header, even if the radio's clock is ahead."""
    sent = alert.sent.timestamp()
    event.zones = {zone: [min(at, sent), ends] for zone, (at, ends) in event.zones.items()}
    if alert.begins(info):
        event.threat = info.threat  # A header has no threat tag, so its twin's is nothing new.


def _just_before(alert: Alert) -> Alert:
    """Leaving a zone out must yield to a block or message of the same moment that names it."""
    return replace(alert, sent=alert.sent - timedelta(milliseconds=1))


def _ends(alert: Alert, info: Info) -> datetime:
    return info.hazard_ends or info.expires or alert.sent + _WITHOUT_EXPIRY


def _polygon_due(alert: Alert, info: Info) -> datetime | None:
    """A header names whole counties, so call-outs wait a little if the feed should say more."""
    age = feed_age() if alert.is_header and info.code in STORM_BASED else None
    wait = _WAIT_FOR_POLYGON
    return timezone.now() + wait if age is not None and age < wait else None


def _live(event: WeatherEvent) -> set[str]:
    return {zone for zone, (_, ends) in event.zones.items() if ends}


def _update(event: WeatherEvent, zones: set[str], alert: Alert, ends: datetime | None) -> set[str]:
    """Returns the zones for which this message is not out of date."""
    sent = alert.sent.timestamp()
    fresh = {zone for zone in zones if sent >= event.zones.get(zone, [0])[0]}
    # A cancellation stands against a message of the same moment.
    fresh -= {zone for zone in fresh if ends and event.zones.get(zone) == [sent, None]}
    event.zones |= {zone: [sent, ends and ends.timestamp()] for zone in fresh}
    if live := _live(event):
        event.ends_at = datetime.fromtimestamp(max(event.zones[zone][1] for zone in live), UTC)
    return fresh


def _end(event: WeatherEvent, zones: set[str], alert: Alert, why: str) -> Effect:
    was_live = bool(_live(event))
    _update(event, zones, alert, None)
    if _live(event):
        return Effect("It ended for some of our area, or an older message came late.", event)
    event.ends_at, event.cancelled = min(event.ends_at, timezone.now()), True
    return Effect(why, event, ended=was_live, is_news=was_live)


def _continue(
    territory: Territory, event: WeatherEvent, zones: set[str], alert: Alert, info: Info
) -> Effect:
    ends, before = _ends(alert, info), _live(event)
    if not _update(event, zones, alert, ends):
        return Effect("A later message has overtaken it.", event if event.pk else None)
    if info.polygons:
        _update(event, before - zones, _just_before(alert), None)
    area, covered = territory.area_of(info, zones), event.covered and read_area(event.covered)
    grew = bool(zones - before)
    if area is not None and covered:
        ours = area.intersection(territory.outline) if territory.counties else area
        grew = not ours.difference(covered.buffer(_ROUNDING_DEGREES)).is_empty
    raised = threat_rank(info.threat) > threat_rank(event.threat)
    if not before or raised:
        why = "The threat was raised." if before else "It is new."
        event.round, covered, grew = event.round + 1, None, False
    else:
        why = "It covers more of our area." if grew else "We already have this warning."
    if info.broken:
        why += f" It has no area. {info.broken}"
    facts = facts_of(alert, info, territory, zones, ends)
    event.threat = max(event.threat, info.threat, key=threat_rank)
    event.summary, event.instruction, event.cancelled = (
        facts["summary"],
        facts["instruction"],
        False,
    )
    event.area = as_geojson(area)
    event.covered = as_geojson(
        shapely.union(area, covered) if area and covered else area or covered
    )
    trigger = Trigger(
        "weather",
        Mode.LIVE,
        "",
        facts["summary"],
        facts,
        event.area,
        event.ends_at,
        str(event.round),
        grew,
        area_due=_polygon_due(alert, info),
        rough=alert.is_header,
        whole=bool(info.polygons) and sum(i.language == info.language for i in alert.infos) == 1,
    )
    return Effect(why, event, trigger, is_news=not before or raised or grew)
