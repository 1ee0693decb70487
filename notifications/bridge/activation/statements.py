"""Statements drafted for the officials, and the page that tells them of one."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from directory.models import Agency, Channel, Contact
from notifications.bridge.activation.paging import text_for
from notifications.bridge.flow.dialing import cancel_if_sending
from notifications.bridge.models import Network, Statement
from notifications.channels.routes import is_configured
from notifications.compose.drafts import Draft
from notifications.compose.sending import send
from notifications.content.sentences import sentences
from notifications.models import Notification

PURPOSE = "statement"
# Of what a person types. A drafted statement is kept whole.
MAX_TEXT = 3000
_LIFETIME = timedelta(hours=3)
_SUBJECT = 150
_ANSWER_SECONDS = 120


@transaction.atomic
def draft_statement(
    network: Network, mode: str, text: str, reference: str = "", until: datetime | None = None
) -> Statement:
    """It replaces the network's earlier draft of the same mode."""
    _retire(network.statements.filter(mode=mode), "A newer statement has been drafted.")
    return network.statements.create(
        agency_id=network.agency_id,
        mode=mode,
        text=text.strip(),
        reference=reference,
        expires_at=until or timezone.now() + _LIFETIME,
    )


def who_is_paged(network: Network) -> QuerySet[Contact]:
    """Its officials, and the desks of its warning points."""
    which = Q(pk__in=network.designated()) | Q(warningpoint__network=network.slug)
    return Contact.objects.filter(which, agency=network.agency_id, active=True).order_by("pk")


def page_officials(statement: Statement) -> Notification:
    network = statement.network
    hazard = " ".join("".join(sentences(statement.text)[:1]).split())
    draft = Draft(
        network.agency,
        statement.mode,
        text_for(statement),
        list(filter(is_configured, Channel.values)) or [Channel.SMS],
        {"contacts": list(who_is_paged(network).values_list("pk", flat=True))},
        ack={"within": _ANSWER_SECONDS, "then": [{}]},
        subject=f"{hazard if len(hazard) <= _SUBJECT else ''} A statement awaits you.".strip(),
        details=f"The statement drafted for {network}, in full:\n{statement.text}",
        purpose=PURPOSE,
        reference=statement.reference,
    )
    statement.page = send(draft)
    statement.save()
    return statement.page


@transaction.atomic
def withdraw_statements(agency: Agency, reference: str) -> None:
    _retire(Statement.objects.filter(agency=agency, reference=reference), "It was withdrawn.")


def _retire(statements: QuerySet[Statement], why: str) -> None:
    standing = statements.filter(expires_at__gt=timezone.now())
    stop_paging(standing, why)
    standing.update(expires_at=timezone.now())


def stop_paging(statements: Iterable[Statement], why: str) -> None:
    pages = Notification.objects.filter(pk__in=[one.page_id or 0 for one in statements])
    cancel_if_sending(pages, why)


def waiting_statements(agency: Agency) -> QuerySet[Statement]:
    """Drafts that stand and have not gone out. Live ones come first."""
    standing = Statement.objects.filter(agency=agency, expires_at__gt=timezone.now())
    used = standing.filter(bridges__started_at__isnull=False)
    return standing.exclude(pk__in=used).order_by("-mode", "-pk")
