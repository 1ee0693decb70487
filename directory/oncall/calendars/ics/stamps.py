import re
from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple

from directory.oncall.models import YEARS

LAST_WALL = datetime.fromisoformat(f"{YEARS[-1]}-12-31")
_STAMP = re.compile(r"\d{4}-?\d\d-?\d\d(T\d\d:?\d\d(:?\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?|Z)?")


class Stamp(NamedTuple):
    """A date or time as it is written. A date, or a floating time, has no zone."""

    wall: datetime
    zone: tzinfo | None
    is_date: bool

    def day(self, home: tzinfo | None) -> datetime:
        """The day meant, where an all-day series is given a time.

        Outlook writes midnight at `home`, the author's zone, but in UTC; Google writes the second
        before it; others write the UTC day's own first or last second.
        """
        wall = self.wall
        if self.zone is UTC and f"{wall:%H%M%S}" not in ("000000", "235959"):
            if home:
                wall = wall.replace(tzinfo=UTC).astimezone(home).replace(tzinfo=None)
            else:
                wall += timedelta(hours=-12 if wall.second == 59 else 11.5)
        return wall.replace(hour=0, minute=0, second=0)


def read_stamp(text: str) -> Stamp:
    text = text.strip().upper()
    is_date = "T" not in text
    try:
        if not _STAMP.fullmatch(text):
            raise ValueError
        when = datetime.fromisoformat(text.removesuffix("Z") if is_date else text)
    except ValueError:
        raise ValueError(f"“{text[:40]}” is not a date or time") from None
    if when.year < 1600:
        raise ValueError(f"“{text}” is before the year 1600")
    # Some programs spell "for ever" as the year 4500 or 9999.
    return Stamp(min(when.replace(tzinfo=None, microsecond=0), LAST_WALL), when.tzinfo, is_date)
