"""What one info block means for one event."""

from datetime import datetime, timedelta

import shapely

from directory.formats.geometry import read_area
from notifications.models import Mode
from warning.procedures.facts.triggers import Trigger
from warning.weather.alerts.alert import Alert, Info, threat_rank
from warning.weather.alerts.codes import STORM_BASED
from warning.weather.coverage import Territory, as_geojson
from warning.weather.feed_health import feed_age
from warning.weather.models import WeatherEvent
from warning.weather.tracking.effects import Effect
from warning.weather.tracking.endings import (
    NOT_OURS,
    corrects_an_ending,
    elsewhere,
    end_in,
    just_before,
    only_adds,
)
from warning.weather.tracking.facts import brief_facts, facts_from
from warning.weather.tracking.identity import find_event, fingerprint_of, key_of
from warning.weather.tracking.memory import Memory
from warning.weather.tracking.parts import Parts
from warning.weather.tracking.zones import Zones
from warning.weather.words.message import Message

_ROUNDING_DEGREES = 0.001
_WITHOUT_EXPIRY = timedelta(hours=1)
_LEAST_GRACE, _MOST_GRACE = timedelta(hours=1), timedelta(days=1)
# Three polls. It is also how lately the feed must have answered for waiting to be worth it.
_WAIT_FOR_POLYGON = timedelta(seconds=90)
_ADDS_AN_AREA = ("EXA", "EXB")


def track(territory: Territory, alert: Alert, info: Info, memory: Memory | None = None) -> Effect:
    memory, ending = memory or Memory(territory.agency), alert.ending_of(info)
    if alert.status != "Actual" or info.is_test:
        return Effect("It is a test or an exercise.")
    if not (alert.is_public or ending):
        return Effect("It is not for the public.")
    if alert.msg_type in ("Ack", "Error"):
        return Effect("It is not an alert.")
    # A partial cancel lists the counties that it drops, yet may carry the polygon that remains.
    by_list = ending and (info.same or info.ugc) and not info.is_river
    ours = territory.codes_in(info) if by_list else territory.zones_in(info)
    event = find_event(territory.agency, alert, info, ours, memory)
    if not ours or not (event or info.event):
        return (
            elsewhere(territory, Zones(event, memory.now), alert, info)
            if event
            else Effect(NOT_OURS)
        )
    known = event or WeatherEvent(
        agency=territory.agency,
        name=info.event,
        level=info.level,
        issued_at=alert.sent,
        ends_at=memory.now,
    )
    zones = Zones(known, memory.now)
    if not ending and min(_ends(alert, info), info.expires or _ends(alert, info)) <= memory.now:
        return Effect("It has expired.")
    if outranks := known.only_by_header and not alert.is_header:
        _adopt(known, alert, info)
    if not alert.is_header or not event:
        known.key, known.only_by_header = key_of(alert, info), alert.is_header
    if ending:
        # Kept even for an event that we never saw, in case its first message comes late.
        return end_in(territory, zones, alert, info, ours)
    if corrects_an_ending(known, alert, info):
        return Effect("It corrects the message that ended it.", known)
    if alert.is_header:
        # Its end holds the times, by which another transmitter's copy is known.
        known.header = alert.id[-200:]
        if event and (event.cancelled or not event.only_by_header):
            return Effect("We already have this warning.", known)
    effect = _continue(territory, zones, ours, alert, info)
    if outranks:
        # The header's whole counties may never have been called.
        known.covered = known.area
    return effect


def _adopt(event: WeatherEvent, alert: Alert, info: Info) -> None:
    """The full message outranks the header, even if the radio's clock is ahead."""
    sent = alert.sent.timestamp()
    event.zones = {zone: [min(at, sent), ends] for zone, (at, ends) in event.zones.items()}
    if alert.begins(info):
        event.threat = info.threat  # A header has no threat tag, so its twin's is nothing new.


def _ends(alert: Alert, info: Info) -> datetime:
    expires = info.expires or alert.sent + _WITHOUT_EXPIRY
    if info.is_open_ended:
        # Its cancellation may never reach us, so it lapses once its next message is long overdue.
        return expires + min(max(expires - alert.sent, _LEAST_GRACE), _MOST_GRACE)
    return info.hazard_ends or expires


def _polygon_due(alert: Alert, info: Info, now: datetime) -> datetime | None:
    """A header names whole counties, so call-outs wait a little if the feed should say more."""
    age = feed_age() if alert.is_header and info.code in STORM_BASED else None
    return now + _WAIT_FOR_POLYGON if age is not None and age < _WAIT_FOR_POLYGON else None


def _continue(
    territory: Territory, zones: Zones, ours: set[str], alert: Alert, info: Info
) -> Effect:
    event, ends = zones.event, _ends(alert, info)
    before, counties_before = zones.live(), territory.counties_of(zones.live_codes())
    whole = bool(info.polygons) and not only_adds(alert, info)
    named, parts = zones.named_by(info, ours), Parts(event, alert, zones.now)
    # An alert that we have not seen is not overtaken by its twin, though the twin be newer.
    is_twin = bool(before and parts.others and not parts.own)
    if (
        parts.is_withdrawn
        or (whole and not zones.take_outline(alert.sent))
        or not (zones.update(named, alert.sent, parts.last_end(ends)) or is_twin)
    ):
        return Effect("A later message has overtaken it.", event if event.pk else None)
    if whole and not parts.others:
        zones.update(before - named, just_before(alert), None)
    codes = zones.live_codes()
    area, covered = territory.area_of(info, codes), event.covered and read_area(event.covered)
    if not (info.vtec or alert.is_header):
        parts.keep(area, ends, whole)
        area = parts.with_others(area) if before and area is not None else area
    if area is not None and covered and before and info.polygons and not whole:
        area = area if event.only_by_header else shapely.union(area, covered)
    grew, shrank = len(territory.counties_of(codes)) > len(counties_before), False
    if area is not None and covered:
        grew, shrank = _exceeds(territory, area, covered), _exceeds(territory, covered, area)
    raised = threat_rank(info.threat) > threat_rank(event.threat)
    # One that only lapsed while we heard nothing of it has acted already.
    starts = alert.begins(info) or (info.vtec and info.vtec.action in _ADDS_AN_AREA)
    new = not before and bool(starts or event.cancelled or not event.round)
    if new or raised:
        why = "It is new." if new else "The threat was raised."
        event.round, grew = event.round + 1, False
    else:
        why = "It covers more of our area." if grew else "We already have this warning."
    if info.broken:
        why += f" It has no area. {info.broken}"
    is_news = new or raised or grew
    event.threat = max(event.threat, info.threat, key=threat_rank)
    told = Message(alert, info, territory, codes, ends if is_news else event.ends_at, zones.now)
    facts = facts_from(told)
    event.summary, event.instruction = facts["summary"], facts["instruction"]
    event.description, event.spanish = facts["description"], told.for_anyone("es")
    event.cancelled, event.fingerprint = False, fingerprint_of(alert, info)
    event.area = as_geojson(area)
    event.covered = event.area or event.covered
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
        area_due=_polygon_due(alert, info, zones.now),
        rough=alert.is_header,
        whole=whole and not parts.others,
        brief=brief_facts(told),
        staff_only=territory.misses(info),
    )
    return Effect(why, event, trigger, is_news=is_news, shrank=shrank and bool(before))


def _exceeds(territory: Territory, area: shapely.Geometry, other: shapely.Geometry) -> bool:
    """It covers some of our territory that the other does not."""
    more = area.difference(other)
    more = more.intersection(territory.outline) if territory.counties else more
    return not more.buffer(-_ROUNDING_DEGREES / 2).is_empty
