"""What would fail tonight, from every app's checks."""

import logging
from contextlib import nullcontext

from django.db import connection, transaction
from django.urls import reverse
from django.utils import timezone

from directory.base.findings import Check, Finding, all_checks
from directory.models import Agency

logger = logging.getLogger(__name__)


def findings(agency: Agency) -> list[Finding]:
    """Errors first, and those of one kind together."""
    with timezone.override(agency.zone):
        found = [finding for rule in all_checks() for finding in _run(rule, agency)]
    return sorted(found, key=lambda finding: (finding.level != "error", finding.code))


def summary(found: list[Finding]) -> str:
    errors = sum(finding.level == "error" for finding in found)
    counts = {"error": errors, "warning": len(found) - errors}
    parts = [f"{n:,} {word}{'s' * (n != 1)}" for word, n in counts.items() if n]
    return " and ".join(parts) or "nothing to fix"


def _run(rule: Check, agency: Agency) -> list[Finding]:
    found: list[Finding] = []
    try:
        # A savepoint saves a caller's transaction. A new one would take SQLite's write lock.
        with transaction.atomic() if connection.in_atomic_block else nullcontext():
            found.extend(rule(agency))
    except Exception as error:
        name = f"{rule.__module__}.{rule.__name__}"
        logger.exception("The readiness check %s failed", name)
        message = (
            f"The check {name} stopped with {type(error).__name__}, so this report is incomplete."
            " The server's log has the details."
        )
        found.append(Finding("check-failed", "error", message, reverse("readiness")))
    return found
