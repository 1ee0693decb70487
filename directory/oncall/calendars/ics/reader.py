from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, time, tzinfo

from django.core.exceptions import ValidationError

from directory.oncall.calendars.ics.components import Component, Property, read_calendars
from directory.oncall.calendars.ics.events import Event, Setting
from directory.oncall.calendars.ics.rules import Budget
from directory.oncall.calendars.ics.zones import Zones
from directory.oncall.spans import Period

MAX_SHIFTS = 20_000


@dataclass(frozen=True)
class Wording:
    """All that an event says of whose it is."""

    summary: str
    description: str = ""
    attendees: tuple[str, ...] = ()


@dataclass(frozen=True)
class Occurrence:
    start: datetime
    end: datetime
    wording: Wording


@dataclass
class Reading:
    occurrences: list[Occurrence] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    events: int = 0


def read_shifts(text: str, zone: tzinfo, handover: time, window: Period) -> Reading:
    """The occurrences that touch a window. One unreadable event refuses the file, by name."""
    window = window[0].astimezone(UTC), window[1].astimezone(UTC)
    reading, budget = Reading(), Budget()
    for calendar in read_calendars(text):
        reading.events += len(calendar.named("VEVENT"))
        if calendar.text("METHOD").upper() == "CANCEL":
            continue
        setting = Setting(zone, handover, Zones(calendar, budget), budget)
        for component, moved in _live_events(calendar):
            budget.spend()
            try:
                _read_event(reading, Event(component, setting), moved, window)
            except (ValueError, OverflowError) as error:
                raise ValidationError(f"{_name(component)} cannot be read: {error}.") from None
    unique = dict.fromkeys(reading.occurrences)
    reading.occurrences = sorted(unique, key=lambda one: (one.start, one.end, one.wording.summary))
    reading.warnings = list(dict.fromkeys(reading.warnings))[:20]
    return reading


def _read_event(reading: Reading, event: Event, moved: list[Property], window: Period) -> None:
    if any("RANGE" in line.parameters for line in moved):
        raise ValueError("RANGE=THISANDFUTURE is not supported. End the series and begin another")
    wording = _wording(event.component)
    periods = list(event.periods(window, moved))
    reading.occurrences += [Occurrence(start, end, wording) for start, end in periods]
    if len(reading.occurrences) > MAX_SHIFTS:
        raise ValidationError(f"The calendar holds more than {MAX_SHIFTS:,} shifts in the period.")
    recurs = event.component.first("RRULE")
    if not any(event.length) and (recurs or window[0] <= event.at(event.first) < window[1]):
        reading.warnings.append(f"{_name(event.component)} has no length, so it is no shift.")
    home = event.setting.zones.home_name
    if periods and event.floating and home not in ("", str(event.zone)):
        reading.warnings.append(
            f"Times without a zone are read in {event.zone}, though the file names {home[:100]}."
        )


def _live_events(calendar: Component) -> Iterator[tuple[Component, list[Property]]]:
    """Each event that stands, with the occurrences of it that were changed or cancelled."""
    series = defaultdict(list)
    for number, event in enumerate(calendar.named("VEVENT")):
        series[event.text("UID") or number].append(event)
    for events in map(_newest, series.values()):
        moved = [line for event in events for line in event.all("RECURRENCE-ID")]
        masters = [event for event in events if not event.first("RECURRENCE-ID")]
        if masters and all(map(_cancelled, masters)):
            continue
        for event in events:
            if not _cancelled(event):
                yield event, [] if event.first("RECURRENCE-ID") else moved


def _newest(events: list[Component]) -> list[Component]:
    newest: dict[str, int] = defaultdict(int)
    versions = [(event.text("RECURRENCE-ID"), _sequence(event), event) for event in events]
    for occurrence, sequence, _ in versions:
        newest[occurrence] = max(newest[occurrence], sequence)
    return [event for occurrence, sequence, event in versions if sequence == newest[occurrence]]


def _sequence(event: Component) -> int:
    text = event.text("SEQUENCE")[:18]
    return int(text) if text.isdecimal() else 0


def _cancelled(event: Component) -> bool:
    return event.text("STATUS").upper() in ("CANCELLED", "CANCELED")


def _wording(event: Component) -> Wording:
    # Whoever keeps the schedule is listed as attending all of it.
    organizer = event.text("ORGANIZER").lower()
    attendees = tuple(
        f"{line.value} {line.parameters.get('EMAIL', '')} {line.parameters.get('CN', '')}"[:500]
        for line in event.all("ATTENDEE")[:100]
        if line.value.lower() != organizer
        and line.parameters.get("PARTSTAT", "").upper() != "DECLINED"
    )
    summary = " ".join(event.text("SUMMARY").split())
    return Wording(summary[:500], event.text("DESCRIPTION")[:2000], attendees)


def _name(event: Component) -> str:
    start = event.text("DTSTART")[:20]
    return f"The event “{event.text('SUMMARY')[:100]}”" + (f" ({start})" if start else "")
