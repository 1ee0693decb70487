"""What a step can do. Any app adds an Action with @register."""

from typing import Any

from directory.base.registry import Registry
from directory.base.rest.serializers import Strict
from directory.models import Agency
from warning.procedures.facts.filling import filled
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models import Duty


class NothingToDo(Exception):
    """The step is skipped, for this reason."""


class Action:
    name = ""
    Params: type[Strict] = Strict
    # Performed by the next scheduled job, so that pages and sirens leave first.
    slow = False
    # Performed again, for the new part, when the trigger's area grows.
    follows_area = False
    # It reaches no member of the public.
    for_staff = False
    leaves = Duty.State.DONE

    def fill(self, params: dict[str, Any], trigger: Trigger) -> Any:
        """A step's details, with the trigger's facts in them."""
        return filled(params, trigger.facts)

    def validate(self, agency: Agency, params: dict[str, Any]) -> None:
        """Raise ValidationError if the details name something that the agency lacks."""

    def rehearse(self, duty: Duty) -> str:
        """Say what would happen and to whom. The duty and its run are unsaved."""
        raise NotImplementedError

    def perform(self, duty: Duty) -> str:
        """Do it, within a transaction and with no network call, and say what was done."""
        raise NotImplementedError

    def follow_expiry(self, duty: Duty, params: dict[str, Any]) -> None:
        """Its run's end has moved. `params` are the step's, filled with the latest facts."""

    def narrow(self, duty: Duty, area: dict[str, Any]) -> None:
        """Its trigger now covers no more than this."""

    def stand_down(self, duty: Duty) -> None:
        """Stop whatever it began that is not yet sent."""


ACTIONS = Registry[str, Action]("procedure action")


def register(action: type[Action]) -> type[Action]:
    ACTIONS.add(action.name, action())
    return action


def all_actions() -> dict[str, Action]:
    return ACTIONS
