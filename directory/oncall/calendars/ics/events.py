"""One VEVENT: when it happens, and what it says of who is on call."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta, tzinfo
from functools import cached_property

from icalendar.prop import vDuration

from directory.oncall.calendars.ics.components import Component, Property
from directory.oncall.calendars.ics.rules import Budget, Rule
from directory.oncall.calendars.ics.stamps import Stamp, read_stamp
from directory.oncall.calendars.ics.zones import Zones
from directory.oncall.spans import Period, instant

DAY = timedelta(days=1)
NOTHING = timedelta()


@dataclass(frozen=True)
class Setting:
    """What a file's events are read against."""

    zone: tzinfo
    handover: time
    zones: Zones
    budget: Budget


class Event:
    def __init__(self, component: Component, setting: Setting) -> None:
        self.component, self.setting = component, setting
        start = component.first("DTSTART")
        if start is None:
            raise ValueError("it has no start (DTSTART)")
        if component.first("EXRULE"):
            raise ValueError("EXRULE is not supported. Delete the single days instead")
        self.start = self.stamp(start)
        flagged = component.text("X-MICROSOFT-CDO-ALLDAYEVENT").upper() == "TRUE"
        self.all_day = self.start.is_date or flagged
        self.floating = not (self.all_day or self.start.zone)
        self.zone = setting.zone if self.all_day else self.start.zone or setting.zone
        self.first = self.wall(self.start)

    def stamp(self, line: Property, text: str | None = None) -> Stamp:
        stamp = read_stamp(line.value if text is None else text)
        name = line.parameters.get("TZID")
        if name and not (stamp.zone or stamp.is_date):
            return stamp._replace(zone=self.setting.zones.named(name))
        return stamp

    def wall(self, stamp: Stamp) -> datetime:
        """A stamp on this event's own clock."""
        if self.all_day:
            return stamp.day(self.setting.zones.home if stamp.zone is UTC else None)
        if stamp.zone in (None, self.zone):
            return stamp.wall
        return stamp.wall.replace(tzinfo=stamp.zone).astimezone(self.zone).replace(tzinfo=None)

    def at(self, wall: datetime) -> datetime:
        if self.all_day:
            wall = datetime.combine(wall.date(), self.setting.handover)
        return instant(wall, self.zone)

    @cached_property
    def length(self) -> tuple[timedelta, timedelta]:
        """By the wall clock, so that 08:00 to 08:00 holds as clocks change; then elapsed time."""
        walled = elapsed = NOTHING
        if line := self.component.first("DTEND"):
            end = self.stamp(line)
            if self.all_day or end.zone in (None, self.zone):
                walled = self.wall(end) - self.first
            else:
                elapsed = instant(end.wall, end.zone or self.zone) - self.at(self.first)
        elif text := self.component.text("DURATION").upper():
            walled, elapsed = _duration(text)
        if walled + elapsed < NOTHING:
            raise ValueError("it ends before it starts")
        return (max(walled + elapsed, DAY), NOTHING) if self.all_day else (walled, elapsed)

    def periods(self, window: Period, moved: list[Property]) -> Iterator[Period]:
        """Those that touch the window, less those deleted or replaced by other events."""
        walled, elapsed = self.length
        earliest = window[0].replace(tzinfo=None) - walled - elapsed - 2 * DAY
        starts: dict[datetime, datetime | None] = dict.fromkeys(
            wall for wall in self._repeats(window) if wall >= earliest
        )
        starts |= self._extra_dates()
        for wall in sorted(set(starts) - self._left_out(set(starts), moved)):
            start, end = self.at(wall), starts[wall] or self.at(wall + walled) + elapsed
            if max(start, window[0]) < min(end, window[1]):
                yield start, end

    def _repeats(self, window: Period) -> Iterator[datetime]:
        yield self.first
        for rule in (Rule(line.value) for line in self.component.all("RRULE")):
            last = window[1].replace(tzinfo=None) + 2 * DAY
            if rule.until:
                until = read_stamp(rule.until)
                rest_of_day = DAY - timedelta.resolution if until.is_date else NOTHING
                last = min(last, self.wall(until) + rest_of_day)
            yield from rule.starts(self.first, last, self.setting.budget)

    def _listed(self, lines: list[Property]) -> Iterator[tuple[Property, str]]:
        for line in lines:
            for text in filter(str.strip, line.value.split(",")):
                self.setting.budget.spend()
                yield line, text

    def _extra_dates(self) -> Iterator[tuple[datetime, datetime | None]]:
        for line, text in self._listed(self.component.all("RDATE")):
            begin, _, finish = text.upper().partition("/")
            stamp = self.stamp(line, begin)
            wall = self.wall(stamp)
            if stamp.is_date:
                wall = datetime.combine(wall.date(), self.first.time())
            if "P" in finish:
                walled, elapsed = _duration(finish)
                yield wall, self.at(wall + walled) + elapsed
            else:
                yield wall, self.at(self.wall(self.stamp(line, finish))) if finish else None

    def _left_out(self, starts: set[datetime], moved: list[Property]) -> set[datetime]:
        walls, days = set(), set()
        for line, text in self._listed([*self.component.all("EXDATE"), *moved]):
            stamp = self.stamp(line, text)
            walls.add(wall := self.wall(stamp))
            # A bare date, or a zoneless time that matches nothing, can only mean that day's.
            if stamp.is_date or (stamp.zone is None and wall not in starts):
                days.add(wall.date())
        return walls | {start for start in starts if start.date() in days}


def _duration(text: str) -> tuple[timedelta, timedelta]:
    """Days are by the wall clock, and hours are elapsed time."""
    try:
        whole, days = vDuration.from_ical(text), vDuration.from_ical(text.partition("T")[0])
    except ValueError:
        raise ValueError(f"“{text[:40]}” is not a duration") from None
    if whole > 36_500 * DAY:
        raise ValueError("it lasts more than a hundred years")
    return days, whole - days
