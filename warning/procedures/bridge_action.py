"""A procedure's `bridge` step: draft the statement, and page those who may give it.

It never activates. That takes a designated official, with the code word or a PIN.
"""

from datetime import datetime

from django.core.exceptions import ValidationError

from directory.models import Agency
from notifications.bridge.models import Network
from notifications.bridge.statements import draft_statement, page_officials, who_is_paged
from notifications.models import Notification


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
    """Returns the page. If that cannot be sent, the draft still stands for the desk to use."""
    if not text.strip():
        raise ValidationError({"text": "The statement is empty."})
    return page_officials(draft_statement(_network(agency, network), mode, text, reference, until))


def _network(agency: Agency, slug: str) -> Network:
    if network := Network.objects.filter(agency=agency, slug=slug).first():
        return network
    raise ValidationError({"network": f"There is no network “{slug}”."})
