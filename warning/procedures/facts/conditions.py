"""Conditions on a trigger's facts. A fact that is not known passes: when in doubt, notify."""

import math
from fnmatch import fnmatchcase
from typing import Any

from django.core.exceptions import ValidationError

_COMPARISONS = {"at_least": float.__ge__, "over": float.__gt__}
_HELP = 'a value, a list of values, {"at_least": 30}, {"over": 25} or {"not": value}'


def unmet(when: dict[str, Any], facts: dict[str, Any]) -> str:
    """Why the facts fail the conditions; empty if they meet them."""
    for name, wanted in when.items():
        if name == "any":
            reasons = [unmet(option, facts) for option in wanted]
            if all(reasons):
                return "; ".join(reasons)
        elif facts.get(name) is not None and not _fits(facts[name], wanted):
            return f"{name} is {_shown(facts[name])}, and must be {_shown(wanted)}"
    return ""


def _fits(fact: Any, wanted: Any) -> bool:
    if isinstance(wanted, list):
        return any(_fits(fact, option) for option in wanted)
    if isinstance(wanted, dict):
        ((how, limit),) = wanted.items()
        if how == "not":
            return not _fits(fact, limit)
        try:
            return math.isnan(float(fact)) or _COMPARISONS[how](float(fact), float(limit))
        except (TypeError, ValueError, OverflowError):
            return True
    if isinstance(fact, list):
        return any(_fits(one, wanted) for one in fact)
    return fnmatchcase(str(fact).casefold(), str(wanted).casefold())


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return " or ".join(map(_shown, value)) or "none"
    if isinstance(value, dict):
        return " ".join(f"{how.replace('_', ' ')} {_shown(limit)}" for how, limit in value.items())
    return f"“{str(value)[:80]}”" if isinstance(value, str) else str(value).lower()


def validate_conditions(when: Any) -> None:
    facts_named(when)


def facts_named(when: Any) -> set[str]:
    """Raises ValidationError unless the conditions are well formed."""
    if not isinstance(when, dict):
        raise ValidationError('Give facts and what they must be, like {"level": "warning"}.')
    names = set()
    for name, wanted in when.items():
        if name != "any":
            _validate_wanted(name, wanted)
            names.add(name)
        elif isinstance(wanted, list) and wanted:
            names.update(*map(facts_named, wanted))
        else:
            raise ValidationError("`any` takes a list of conditions.")
    return names


def _validate_wanted(name: str, wanted: Any) -> None:
    match wanted:
        case str() | int() | float():
            return
        case [_, *_]:
            for option in wanted:
                _validate_wanted(name, option)
        case {"not": inner} if len(wanted) == 1:
            _validate_wanted(name, inner)
        case {"at_least": int() | float()} | {"over": int() | float()} if len(wanted) == 1:
            return
        case _:
            raise ValidationError(f"{name} must be {_HELP}.")
