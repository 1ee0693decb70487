"""When someone says that they will arrive."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from notifications.replies.language.words import either

_NUMBERS = {
    **{"one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8},
    **{"ten": 10, "twelve": 12, "fifteen": 15, "twenty five": 25, "twenty": 20, "thirty": 30},
    **{"forty five": 45, "forty": 40, "fifty": 50, "sixty": 60, "ninety": 90, "cinco": 5},
    **{"diez": 10, "quince": 15, "veinte": 20, "treinta": 30, "cuarenta": 40, "dos": 2},
}
_COUNT = rf"(?:\d\d?\d?|{'|'.join(_NUMBERS)})"
_RANGE = rf"(?:{_COUNT} (?:(?:to|or|a|o) )?)?{_COUNT}"
_MINUTES, _HOURS = either("m,mi?ns?,minutes?,minutos?,mikes?"), either("h,hrs?,hours?,horas?")
_ABOUT = either(
    "a?bout,abt,approx(?:imately)?,apx,aprox,around,roughly,maybe,probably,like,under,less than"
    ",unos,como,aproximadamente,menos de"
)
_HALF_HOUR = either("(?:a )?half (?:an )?(?:hour|hr),media hora,1 2 (?:hour|hr)")
_SPAN = either(
    rf"{_RANGE}(?: ish)? {_MINUTES},{_HALF_HOUR},(?:an|una|{_RANGE})(?: and a half)? {_HOURS}"
    rf"(?: and a half| y media| \d\d?(?: {_MINUTES})?)?"
)
_OR_SO = "(?: ish| or so| or less| tops| max| give or take| out| away)?"
# With its unit, and where the unit may be left out.
DURATION = rf"(?:{_ABOUT} )?{_SPAN}{_OR_SO}"
LOOSE_DURATION = rf"(?:{_ABOUT} )?(?:{_SPAN}|{_RANGE}){_OR_SO}"
_TIME = r"(?:(?:[01]?\d|2[0-3])[0-5]\d(?: ?[ap]m| hrs| hours| ish)?|1?\d (?:[ap]m|oclock))"
CLOCK_TIME = rf"(?:(?:{_ABOUT}|by|at|before|a las|para las) )*{_TIME}"
# Whoever is farther off than this has not clearly taken the page.
LONGEST = 120


@dataclass(frozen=True)
class Eta:
    minutes: int | None = None
    # Minutes after midnight at which it may be. Without "am" or "pm" there are two.
    times: tuple[int, ...] = ()

    def at(self, now: datetime) -> datetime:
        """`now` is in the sender's time zone."""
        if self.minutes is not None:
            return datetime.fromtimestamp(now.timestamp() + 60 * self.minutes, now.tzinfo)
        midnight = now.replace(hour=0, minute=0, second=0, microsecond=0)
        options = (midnight + timedelta(day, minutes=t) for day in (0, 1) for t in self.times)
        return min(when for when in options if when > now - timedelta(minutes=10))


def read_eta(words: str) -> Eta | None:
    """From one phrase that gives a time. Of a range, the later end."""
    if re.search(_HALF_HOUR, words):
        return Eta(30)
    time = re.search(rf"\b({_TIME})$", words)
    if time and not re.search(r"\b(?:in|en)\b", words):
        digits = time[1].split()[0]
        hour, minute = divmod(int(digits), 100) if len(digits) > 2 else (int(digits), 0)
        if half := re.search("([ap])m$", words):
            hours = [hour % 12 + 12 * (half[1] == "p")]
        else:
            hours = [hour] if hour > 12 or not hour else [hour % 12, hour % 12 + 12]
        return Eta(times=tuple(60 * one + minute for one in hours))
    before, *after = re.split(rf"\b{_HOURS}\b", words, maxsplit=1)
    if after:
        half_more = 30 if re.search("and a half|y media", words) else 0
        return Eta(60 * (_last_count(before) or 1) + half_more + _last_count(after[0]))
    return Eta(minutes) if (minutes := _last_count(words)) else None


def _last_count(words: str) -> int:
    found = re.findall(rf"\b{_COUNT}\b", words)
    return (_NUMBERS.get(found[-1]) or int(found[-1])) if found else 0
