"""What a step can do. An app adds an Action, with @register, in its `actions` module."""

from functools import cache
from typing import Any

from django.utils.module_loading import autodiscover_modules

from directory.models import Agency
from directory.rest.serializers import Strict
from warning.procedures.models import Duty


class NothingToDo(Exception):
    """The step is skipped, for this reason."""


class Action:
    name = ""
    Params: type[Strict] = Strict
    # Performed by the next chore, so that pages and sirens leave first.
    slow = False
    # Performed again, for the new part, when the trigger's area grows.
    follows_area = False
    leaves = Duty.State.DONE

    def validate(self, agency: Agency, params: dict[str, Any]) -> None:
        """Raise ValidationError if the details name something that the agency lacks."""

    def rehearse(self, duty: Duty) -> str:
        """Say what would happen and to whom. The duty and its run are unsaved."""
        raise NotImplementedError

    def perform(self, duty: Duty) -> str:
        """Do it, within a transaction and with no network call, and say what was done."""
        raise NotImplementedError

    def stand_down(self, duty: Duty) -> None:
        """Stop whatever it began that is not yet sent."""


_actions: dict[str, Action] = {}


def register(action: type[Action]) -> type[Action]:
    _actions[action.name] = action()
    return action


@cache
def all_actions() -> dict[str, Action]:
    autodiscover_modules("actions", "bridge_action")
    return _actions
