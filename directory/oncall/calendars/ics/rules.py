"""Repeat rules, followed on the wall clock and within a budget."""

import re
import time
from collections.abc import Iterator
from datetime import datetime

from dateutil.rrule import rrulestr
from django.core.exceptions import ValidationError

MAX_REPEATS = 500_000
MAX_SECONDS = 15
FREQUENCIES = ("HOURLY", "DAILY", "WEEKLY", "MONTHLY", "YEARLY")
# dateutil cannot be interrupted, and follows a rule that never matches (30 February) to the year
# 9999. Weekdays and leap years repeat every 400 years, so we work just short of that end.
_YEARS_AHEAD = 19 * 400


class Budget:
    """What one file may cost to read."""

    def __init__(self) -> None:
        self.repeats = MAX_REPEATS
        self.deadline = time.monotonic() + MAX_SECONDS

    def spend(self) -> None:
        self.repeats -= 1
        if self.repeats < 0 or time.monotonic() > self.deadline:
            raise ValidationError(
                f"The calendar repeats too much: the limit is {MAX_REPEATS:,} repeats since its "
                f"events began, read within {MAX_SECONDS} seconds."
            )


class Rule:
    def __init__(self, text: str) -> None:
        self.text = text[:100]
        parts = (part.partition("=") for part in re.sub(r"\s", "", text.upper()).split(";"))
        self.parts = {name: value for name, _, value in parts if value and name[:2] != "X-"}
        # Left to the caller, who knows the zone.
        self.until = self.parts.pop("UNTIL", "")
        self.count = int(self.parts.pop("COUNT", 0))
        frequency, positions = self.parts.get("FREQ"), self.parts.get("BYSETPOS", "")
        if frequency not in FREQUENCIES:
            raise ValueError(f"“{self.text}” must repeat hourly, daily, weekly, monthly or yearly")
        if (
            int(self.parts.get("INTERVAL", 1)) not in range(1, 10_000)
            or self.count < 0
            or (positions and (frequency in FREQUENCIES[:2] or positions.count(",") > 9))
        ):
            raise ValueError(f"the repeat rule “{self.text}” cannot be followed")

    def starts(self, first: datetime, last: datetime, budget: Budget) -> Iterator[datetime]:
        """The repeats after `first`, which counts as one even if it is off the pattern."""
        origin = first.replace(year=first.year + _YEARS_AHEAD)
        text = ";".join(f"{name}={value}" for name, value in self.parts.items())
        made = 1
        try:
            for ahead in rrulestr(text, dtstart=origin):
                budget.spend()
                wall = ahead.replace(year=ahead.year - _YEARS_AHEAD)
                if wall > last or made == self.count:
                    return
                if wall > first:
                    made += 1
                    yield wall
        except (ValueError, TypeError, IndexError):
            raise ValueError(f"the repeat rule “{self.text}” cannot be followed") from None
