"""The cities on which a step depends, which only their imported limits can decide."""

from typing import Any

from warning.procedures.facts.filling import texts_in
from warning.procedures.models import Step


def cities_of(step: Step) -> list[str]:
    return list(dict.fromkeys([*_named(step.procedure.when), *_named(step.when)]))


def _named(when: dict[str, Any]) -> list[str]:
    within = [city for option in when.get("any", []) for city in _named(option)]
    return [*texts_in(when.get("cities")), *within]
