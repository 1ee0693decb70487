"""Templates and escalation policies as files of a plan."""

from typing import Any

from django.core.exceptions import ValidationError

from directory.base.errors import describe_fields
from directory.models import Contact
from directory.plans.columns import Column, list_of
from directory.plans.rows import Rows
from directory.plans.sections import Plan, section
from notifications.compose.policies import set_steps
from notifications.compose.requests import StepSerializer
from notifications.models import Policy, Template


class Steps(Column):
    """As in the API, but a contact is named by its key in the plan."""

    default: Any = []
    required = late = True

    def read(self, plan: Plan, given: Any) -> Any:
        return [self._step(plan, number, step) for number, step in enumerate(list_of(given), 1)]

    def _step(self, plan: Plan, number: int, step: Any) -> dict[str, Any]:
        if isinstance(step, dict) and isinstance(to := step.get("to"), dict) and "contacts" in to:
            ids = [plan.id_of(Contact, str(key)) for key in list_of(to["contacts"])]
            step = step | {"to": to | {"contacts": list(filter(None, ids))}}
        reader = StepSerializer(data=step)
        if not reader.is_valid():
            raise ValidationError(f"Step {number}: {describe_fields(reader.errors)}")
        return {"to": {}, "channels": ["sms"], "within": 300} | dict(reader.validated_data)

    def get(self, row: Any) -> Any:
        return [step.as_step() for step in row.steps.all()]

    def put(self, plan: Plan, row: Any, value: Any, new: bool) -> None:
        set_steps(row, value)

    def write(self, plan: Plan, row: Any) -> Any:
        steps = self.get(row)
        for to in (step["to"] for step in steps if "contacts" in step["to"]):
            to["contacts"] = list(filter(None, (plan.key_of(Contact, pk) for pk in to["contacts"])))
        return steps


@section
class Policies(Rows):
    file, model, order = "policies.yaml", Policy, 150
    extra = {"steps": Steps()}


@section
class Templates(Rows):
    file, model, order = "templates.yaml", Template, 150
