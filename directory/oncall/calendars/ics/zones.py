"""What a file's TZIDs mean."""

import re
from bisect import bisect_right
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from icalendar.prop import vUTCOffset
from icalendar.timezone.windows_to_olson import WINDOWS_TO_OLSON

from directory.oncall.calendars.ics.components import Component
from directory.oncall.calendars.ics.rules import Budget, Rule
from directory.oncall.calendars.ics.stamps import LAST_WALL, read_stamp

# Outlook's labels that hold neither a Windows zone's name nor a city's.
_LABELS = {
    "alaska": "America/Anchorage",
    "arizona": "America/Phoenix",
    "coordinated universal time": "UTC",
    "indiana (east)": "America/Indiana/Indianapolis",
}
_OFFSET_AND_LABEL = re.compile(r"\(?(?:utc|gmt) ?(?:([+-])(\d\d?)[:.]?(\d\d)?)?\)? ?(.*)")


class DefinedZone(tzinfo):
    """A zone known only by its VTIMEZONE. Skipped and repeated times read as in zoneinfo."""

    def __init__(self, definition: Component, budget: Budget) -> None:
        changes = sorted(
            change for part in definition.children for change in _changes(part, budget)
        )
        if not changes:
            raise ValueError("it has no offsets")
        self.offsets = [changes[0][1], *(after for _, _, after in changes)]
        self.instants = [at for at, _, _ in changes]
        self.walls = [at + max(before, after) for at, before, after in changes]

    def utcoffset(self, when: datetime | None) -> timedelta | None:
        if when is None:
            return None
        return self.offsets[bisect_right(self.walls, when.replace(tzinfo=None))]

    def fromutc(self, when: datetime) -> datetime:
        return when + self.offsets[bisect_right(self.instants, when.replace(tzinfo=None))]

    def dst(self, when: datetime | None) -> None:
        return None

    def tzname(self, when: datetime | None) -> None:
        return None


def _changes(part: Component, budget: Budget) -> list[tuple[datetime, timedelta, timedelta]]:
    before, after = (vUTCOffset.from_ical(part.text(f"TZOFFSET{end}")) for end in ("FROM", "TO"))
    walls = [first := read_stamp(part.text("DTSTART")).wall]
    walls += [read_stamp(one).wall for dates in part.all("RDATE") for one in dates.value.split(",")]
    for rule in (Rule(line.value) for line in part.all("RRULE")):
        last = read_stamp(rule.until).wall + timedelta(days=1) if rule.until else LAST_WALL
        walls += rule.starts(first, last, budget)
    return [(wall - before, before, after) for wall in walls]


class Zones:
    def __init__(self, calendar: Component, budget: Budget) -> None:
        self.definitions = {part.text("TZID"): part for part in calendar.named("VTIMEZONE")}
        self.budget = budget
        self.found: dict[str, tzinfo] = {}
        self.home_name = calendar.text("X-WR-TIMEZONE")
        if not self.home_name and len(self.definitions) == 1:
            [self.home_name] = self.definitions

    def named(self, name: str) -> tzinfo:
        if name not in self.found:
            self.found[name] = self._find(name.strip())
        return self.found[name]

    @property
    def home(self) -> tzinfo | None:
        """The author's zone, if the file gives it away."""
        try:
            return self.named(self.home_name)
        except ValueError:
            return None

    def _find(self, name: str) -> tzinfo:
        known = _by_name(name.lower())
        # The database knows a place's rules better than a file's copy of them does.
        if name in self.definitions and not (known and "/" in name):
            try:
                return DefinedZone(self.definitions[name], self.budget)
            except ValueError:
                pass
        if zone := known or _by_label(name.lower()):
            return zone
        raise ValueError(
            f"the time zone “{name[:100]}” is unknown, and the file does not define it. "
            "Use a zone like America/New_York"
        )


@cache
def _names() -> dict[str, str]:
    places = {key: key for key in available_timezones() - {"localtime", "Factory"}}
    return {name.lower(): key for name, key in (WINDOWS_TO_OLSON | places).items()} | _LABELS


@cache
def _cities() -> dict[str, str]:
    keys = sorted(available_timezones())
    return {key.rpartition("/")[2].replace("_", " ").lower(): key for key in keys}


def _by_name(name: str) -> tzinfo | None:
    # Some programs put their own path first: /mozilla.org/20070129_1/America/New_York.
    steps = name.split("/")
    tails = ("/".join(steps[-length:]) for length in (3, 2, len(steps)))
    key = next(filter(None, map(_names().get, tails)), None)
    return ZoneInfo(key) if key else None


def _by_label(name: str) -> tzinfo | None:
    """Outlook's labels, like "(UTC-05:00) Eastern Time (US & Canada)", and bare offsets."""
    match = _OFFSET_AND_LABEL.fullmatch(name)
    sign, hours, minutes, label = match.groups() if match else (None, None, None, name)
    offset = timedelta(hours=int(hours or 0), minutes=int(minutes or 0)) * (
        -1 if sign == "-" else 1
    )
    if match and not label:
        return timezone(offset) if abs(offset) < timedelta(hours=15) else None
    windows = re.sub(r"( standard| daylight)? time\b.*", " standard time", label)
    keys = [_names().get(label), _names().get(windows)]
    if match:
        keys += [_cities().get(city.strip()) for city in re.split("[,:;/]", label)]
    for zone in map(ZoneInfo, filter(None, keys)):
        seasons = (datetime(2025, month, 1, tzinfo=UTC).astimezone(zone) for month in (1, 7))
        if not match or offset in (season.utcoffset() for season in seasons):
            return zone
    return None
