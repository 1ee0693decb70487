from typing import Any

from django.core.exceptions import ValidationError

from directory.models import Agency
from warning.procedures.actions.registry import Action, register
from warning.procedures.models import Duty
from warning.weather import all_clear


@register
class AllClear(Action):
    name = all_clear.ACTION
    slow = True

    def validate(self, agency: Agency, params: dict[str, Any]) -> None:
        raise ValidationError("An all-clear is offered by itself when a warning is cancelled.")

    def perform(self, duty: Duty) -> str:
        return all_clear.send(duty.agency, duty.run.reference)
