"""Statements drafted for the officials, from an alert or by a procedure."""

from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.utils import timezone

from directory.models import Agency
from notifications.bridge.models import Network, Statement
from notifications.wording import gist

MAX_TEXT = 3000
_LIFETIME = timedelta(hours=3)


def draft_statement(
    network: Network, mode: str, text: str, reference: str = "", until: datetime | None = None
) -> Statement:
    """It replaces the network's earlier draft of the same mode."""
    now = timezone.now()
    network.statements.filter(mode=mode, expires_at__gt=now).update(expires_at=now)
    return network.statements.create(
        agency_id=network.agency_id,
        mode=mode,
        text=text if len(text) <= MAX_TEXT else gist(text, MAX_TEXT),
        reference=reference,
        expires_at=until or now + _LIFETIME,
    )


def withdraw_statements(agency: Agency, reference: str) -> None:
    waiting_statements(agency).filter(reference=reference).update(expires_at=timezone.now())


def waiting_statements(agency: Agency) -> QuerySet[Statement]:
    """Drafts that stand and have not gone out. Live ones come first."""
    standing = Statement.objects.filter(agency=agency, expires_at__gt=timezone.now())
    used = standing.filter(bridges__started_at__isnull=False)
    return standing.exclude(pk__in=used).order_by("-mode", "-pk")
