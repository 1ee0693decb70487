"""Gallons and minutes in a narrative. No I/O here.

They never lower a figure: "5 gallons from a tanker, still leaking" must not hold back a page.
"""

import re
from typing import Any

from warning.cad.words.phrases import Words

_UNITS = {
    "gallons": {"gal(?:lon)?s?": 1},
    "minutes": {"min(?:ute)?s?": 1, "(?:hour|hr)s?": 60},
}
_NUMBER = r"(?<![\d.,:])(\d{1,3}(?:,\d{3}){1,2}|\d{1,6}(?:\.\d{1,3})?|\.\d{1,3})"


def raised_by(text: str, facts: dict[str, Any]) -> dict[str, Any]:
    """The facts for which the text gives more than is on record."""
    raised = {}
    for name, units in _UNITS.items():
        most = max(_amounts(text, units), default=0)
        try:
            if most > float(facts[name]):
                raised[name] = round(most) if most % 1 == 0 else most
        except (KeyError, TypeError, ValueError, OverflowError):
            continue  # A figure that is not known already pages.
    return raised


def stated_in(page: Words) -> dict[str, float]:
    """The amounts that a page gives as final. With any hint that one may grow, there are none."""
    if page.say("{growing}"):
        return {}
    stated = {name: max(_amounts(page.text, units), default=0) for name, units in _UNITS.items()}
    # "Half an hour" has no figure, and "wrecker in 10 minutes" is not how long the road is closed.
    if page.say("hour|hr|day|night") or not page.say("#|## min|minute ~ {closed}|reopen*|open"):
        stated["minutes"] = 0
    return {name: amount for name, amount in stated.items() if amount}


def _amounts(text: str, units: dict[str, int]) -> list[float]:
    return [
        float(number.replace(",", "")) * size
        for unit, size in units.items()
        for number in re.findall(rf"{_NUMBER}\+?[ -]?{unit}\b", text, re.I | re.ASCII)
        # "1430 hrs" is a time of day.
        if size == 1 or not re.fullmatch(r"\d{3,4}", number)
    ]
