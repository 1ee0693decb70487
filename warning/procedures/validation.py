"""Checking a procedure when it is saved, so that a slip is not first found in a storm."""

from collections.abc import Callable, Iterable
from typing import Any

from django.core.exceptions import ValidationError

from directory.base.errors import describe, describe_fields
from directory.base.registry import Registry
from directory.models import Agency
from notifications.compose.audiences import AudienceSerializer
from notifications.compose.drafts import check_names
from notifications.models.content import placeholders, validate_placeholders
from warning.procedures.actions.registry import all_actions
from warning.procedures.facts.conditions import facts_named
from warning.procedures.facts.filling import texts_in
from warning.procedures.facts.triggers import FACTS
from warning.procedures.facts.values import check_values
from warning.procedures.models import Procedure, Situation, Step
from warning.procedures.models.procedures import Authority

# By trigger: what those of its facts that have only so many values can be.
FACT_OPTIONS = Registry[tuple[str, str], Callable[[Agency], list[dict[str, Any]]]]("fact")


def _each(name: str, values: Iterable[str]) -> list[dict[str, Any]]:
    return [{name: value} for value in values]


def _situations(agency: Agency) -> list[dict[str, Any]]:
    slugs = Situation.objects.filter(agency=agency).values_list("slug", flat=True)
    return _each("situation", ["", *slugs]) if slugs else []


FACT_OPTIONS.add(("incident", "situation"), _situations)
FACT_OPTIONS.add(
    ("incident", "response"), lambda _: _each("response", ["", *Situation.Response.values])
)
FACT_OPTIONS.add(("siren-test", "weather"), lambda _: _each("weather", ["fair", "bad", "unknown"]))


def check_procedure(procedure: Procedure) -> None:
    _check_facts(procedure, "when", facts_named(procedure.when))
    _check_values(procedure, procedure.when)


def check_step(procedure: Procedure, step: Step) -> None:
    action = all_actions().get(step.action)
    if action is None:
        raise ValidationError({"action": f"Choose one of: {', '.join(sorted(all_actions()))}."})
    _check_facts(procedure, "when", facts_named(step.when))
    _check_values(procedure, procedure.when, step.when)
    try:
        action.validate(procedure.agency, _read(action.Params, step.params))
        for text in texts_in(step.params):
            validate_placeholders(text)
    except ValidationError as error:
        raise ValidationError({"params": describe(error)}) from None
    _check_facts(procedure, "params", set().union(*map(placeholders, texts_in(step.params))))
    if step.authority == Authority.OFFICIAL:
        try:
            check_audience(procedure.agency, step.officials)
        except ValidationError as error:
            raise ValidationError({"officials": describe(error)}) from None


def check_audience(agency: Agency, to: Any) -> None:
    check_names(agency, _read(AudienceSerializer, to))


def _read(serializer: Any, data: Any) -> dict[str, Any]:
    reader = serializer(data=data)
    if not reader.is_valid():
        raise ValidationError(describe_fields(reader.errors))
    return dict(reader.validated_data)


def _check_values(procedure: Procedure, *conditions: Any) -> None:
    options = {
        name: find(procedure.agency)
        for (trigger, name), find in FACT_OPTIONS.items()
        if trigger == procedure.trigger and name in set().union(*map(facts_named, conditions))
    }
    try:
        check_values(options, *conditions)
    except ValidationError as error:
        raise ValidationError({"when": error.messages}) from None


def _check_facts(procedure: Procedure, field: str, used: set[str]) -> None:
    # An unknown fact passes every condition, so a misspelled one would act on everything.
    known = set(FACTS.get(procedure.trigger, "").split())
    if procedure.trigger == "incident":
        asked = Situation.objects.filter(agency=procedure.agency)
        known.update(*asked.values_list("questions", flat=True))
    if unknown := sorted(used - known):
        message = f"There is no fact “{unknown[0]}”. The facts are: {', '.join(sorted(known))}."
        raise ValidationError({field: message})
