"""Forgetting the personal data in old records, after RETENTION_DAYS."""

from datetime import datetime, timedelta
from typing import Any

from auditlog.context import disable_auditlog
from auditlog.models import LogEntry
from axes.models import AccessAttempt, AccessFailureLog, AccessLog
from django.conf import settings
from django.contrib.admin.models import LogEntry as AdminLogEntry
from django.contrib.sessions.models import Session
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from notifications.bridge.models import Refusal
from notifications.campaigns.models import Campaign
from notifications.models import Alarm, Kind, Notification, Reply
from warning.cad.models import Incident
from warning.procedures.models import Entry, Run

# Small, since SQLite's one writer would otherwise keep a page waiting.
_BATCH = 900
_FORGOTTEN = "forgotten"
# Each model whose rows go whole, and the field that dates them.
_DATED: dict[Any, str] = {
    Alarm: "cleared_at",
    Reply: "received_at",
    Incident: "updated_at",
    Run: "created_at",
    Entry: "at",
    Campaign: "created_at",
    Refusal: "at",
    LogEntry: "timestamp",
    AdminLogEntry: "action_time",
    AccessAttempt: "attempt_time",
    AccessFailureLog: "attempt_time",
    AccessLog: "attempt_time",
}


def forget_old_records() -> None:
    _delete(Session.objects.filter(expire_date__lt=timezone.now()))
    if not settings.RETENTION_DAYS:
        return
    before = timezone.now() - timedelta(days=settings.RETENTION_DAYS)
    # Or the change history would keep a copy of what is deleted.
    with disable_auditlog():
        for model, field in _DATED.items():
            _delete(model.objects.filter(**{f"{field}__lt": before}))
        _forget_notifications(before)


def _forget_notifications(before: datetime) -> None:
    old = Notification.objects.filter(expires_at__lt=before).exclude(events__kind=_FORGOTTEN)
    while batch := list(old.defer("to").order_by("pk")[:100]):
        for notification in batch:
            _delete(notification.deliveries.all())
            _delete(notification.recipients.all())
            if notification.kind != Kind.CALLOUT:
                notification.delete()
                continue
            # What the public was told, by whom and with what result, is a public record.
            with transaction.atomic():
                notification.events.exclude(contact=None).delete()
                notification.events.filter(kind="reply").delete()
                words = f"Who was contacted was erased after {settings.RETENTION_DAYS} days."
                notification.record(_FORGOTTEN, words)


def _delete(rows: QuerySet[Any]) -> None:
    while ids := list(rows.order_by().values_list("pk", flat=True)[:_BATCH]):
        rows.model._base_manager.filter(pk__in=ids).delete()
