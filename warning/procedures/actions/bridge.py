"""A procedure's `bridge` step: draft the statement, and page those who may give it.

It never activates. That takes a designated official, with the code word or a PIN.
"""

from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from rest_framework.serializers import CharField

from directory.base.rest.serializers import Strict
from directory.models import Agency
from notifications.bridge.activation.statements import (
    draft_statement,
    page_officials,
    who_is_paged,
    withdraw_statements,
)
from notifications.bridge.models import Network
from notifications.models import Notification
from warning.procedures.actions.messages import withdraw
from warning.procedures.actions.registry import Action, register
from warning.procedures.models import Duty


def rehearse(agency: Agency, network: str) -> str:
    found = _network(agency, network)
    paged = ", ".join(map(str, who_is_paged(found))) or "nobody"
    return (
        f"Draft a statement for the {found.stations().count()} lines of {found}, and page {paged}."
    )


def perform(
    agency: Agency,
    network: str,
    mode: str,
    text: str,
    reference: str = "",
    until: datetime | None = None,
) -> Notification:
    """Returns the page."""
    if not text.strip():
        raise ValidationError({"text": "The statement is empty."})
    return page_officials(draft_statement(_network(agency, network), mode, text, reference, until))


def _network(agency: Agency, slug: str) -> Network:
    if network := Network.objects.filter(agency=agency, slug=slug).first():
        return network
    raise ValidationError({"network": f"There is no network “{slug}”."})


@register
class Bridge(Action):
    name = "bridge"

    class Params(Strict):
        network = CharField()
        text = CharField()

    def validate(self, agency: Agency, params: dict[str, Any]) -> None:
        _network(agency, params["network"])

    def rehearse(self, duty: Duty) -> str:
        return rehearse(duty.agency, duty.params["network"])

    def perform(self, duty: Duty) -> str:
        run, params = duty.run, duty.params
        duty.notification = perform(
            duty.agency, params["network"], run.mode, params["text"], run.reference, run.expires_at
        )
        return f"The statement is drafted, and {duty.notification} tells the officials."

    def stand_down(self, duty: Duty) -> None:
        """A bridge that an official has opened is theirs to end."""
        if duty.notification:
            withdraw_statements(duty.agency, duty.run.reference)
        withdraw(duty.notification)
