"""Refusing a condition that can never match, such as the event "Tornado"."""

from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from django.core.exceptions import ValidationError

from warning.procedures.facts.conditions import unmet

# All that a fact can be. Each option gives that fact, and any others that follow from it.
Options = Mapping[str, Sequence[dict[str, Any]]]


def check_values(options: Options, *conditions: dict[str, Any]) -> None:
    """The last conditions are those being saved, and the others must be met along with them."""
    for name, value in _named(conditions[-1]):
        possible = options.get(name, [])
        if possible and all(unmet({name: value}, one) for one in possible):
            raise ValidationError(_never(name, str(value), [str(one[name]) for one in possible]))
    for possible in filter(None, options.values()):
        # A fact that is a list can hold several values at once, so it contradicts nothing.
        if len(possible[0]) > 1 and all(any(unmet(c, one) for c in conditions) for one in possible):
            names = " and ".join(possible[0])
            raise ValidationError(f"This can never match: no alert has such an {names} together.")


def _named(when: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, wanted in when.items():
        if name == "any":
            yield from (pair for option in wanted for pair in _named(option))
        elif isinstance(wanted, list):
            yield from (pair for option in wanted for pair in _named({name: option}))
        elif isinstance(wanted, dict):
            yield from _named({name: wanted["not"]} if "not" in wanted else {})
        else:
            yield name, wanted


def _never(name: str, value: str, real: list[str]) -> str:
    by_lower = {one.casefold(): one for one in real if one}
    typed = value.casefold().strip("* ")
    close = get_close_matches(typed, by_lower, 4, 0.6)
    nearest = [*(one for one in by_lower if typed in one), *close] or list(by_lower)
    shown = ", ".join(f"“{by_lower[one]}”" for one in list(dict.fromkeys(nearest))[:5])
    return f"{name} is never “{value[:80]}”, so this can never match. The nearest are: {shown}."
