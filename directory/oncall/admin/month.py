"""A schedule laid out as a wall calendar."""

import calendar
from dataclasses import dataclass
from datetime import date, datetime

from directory.models import Contact
from directory.oncall import roster
from directory.oncall.calendars.titles import AWAY
from directory.oncall.models import Schedule, Tier
from directory.oncall.spans import DAY, Period, Span, midnight, uncovered


@dataclass(frozen=True)
class Entry:
    """A span, an absence or, with no contact, a gap."""

    tier: str
    start: datetime
    end: datetime
    contact: Contact | None = None
    override: bool = False


@dataclass(frozen=True)
class Day:
    date: date
    # Each entry with the hours of it that fall on this day.
    entries: list[tuple[Entry, str]]


def weeks(schedule: Schedule, month: date) -> list[list[Day]]:
    zone = schedule.agency.zone
    dates = calendar.Calendar(calendar.SUNDAY).monthdatescalendar(month.year, month.month)
    period = midnight(dates[0][0], zone), midnight(dates[-1][-1] + DAY, zone)
    entries = _entries(roster.spans(schedule, *period), period)
    entries += [Entry(AWAY, a.start, a.end, a.contact) for a in roster.absences(schedule, *period)]

    def day(on: date) -> Day:
        start, end = midnight(on, zone), midnight(on + DAY, zone)
        listed = []
        for entry in entries:
            if entry.start < end and entry.end > start:
                begins = f"{entry.start.astimezone(zone):%H:%M}" if entry.start > start else "00:00"
                ends = f"{entry.end.astimezone(zone):%H:%M}" if entry.end < end else "24:00"
                listed.append((entry, f"{begins}–{ends}".replace("00:00–24:00", "All day")))
        return Day(on, listed)

    return [[day(on) for on in week] for week in dates]


def _entries(spans: list[Span], period: Period) -> list[Entry]:
    entries = []
    for tier in Tier.values:
        own = [span for span in spans if span.tier == tier]
        # A schedule that has no backup at all is not missing one.
        gaps = uncovered(own, period) if own or tier == Tier.PRIMARY else []
        both = [Entry(tier, span.start, span.end, span.contact, span.override) for span in own]
        entries += sorted(both + [Entry(tier, *gap) for gap in gaps], key=lambda one: one.start)
    return entries
