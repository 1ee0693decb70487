"""Forgetting the personal data in old records, after RETENTION_DAYS."""

from datetime import datetime, timedelta
from typing import Any

from auditlog.context import disable_auditlog
from auditlog.models import LogEntry
from axes.models import AccessAttempt, AccessFailureLog, AccessLog
from django.conf import settings
from django.contrib.admin.models import LogEntry as AdminLogEntry
from django.contrib.sessions.models import Session
from django.db.models import Q
from django.utils import timezone

from directory.base.pacing import delete_in_turns
from directory.base.turns import in_turn
from notifications.bridge.models import Refusal
from notifications.campaigns.models import Campaign, Question
from notifications.models import Alarm, Kind, Notification, Reply
from notifications.models.thread import current_threads
from warning.cad.models import Incident
from warning.procedures.models import Entry, Run

_FORGOTTEN = "forgotten"
# Each model whose rows go whole, and the field that dates them.
_DATED: dict[Any, str] = {
    Alarm: "cleared_at",
    Reply: "received_at",
    Incident: "updated_at",
    Run: "created_at",
    Entry: "at",
    Question: "campaign__created_at",  # Before their campaign, which may have a million.
    Campaign: "created_at",
    Refusal: "at",
    LogEntry: "timestamp",
    AdminLogEntry: "action_time",
    AccessAttempt: "attempt_time",
    AccessFailureLog: "attempt_time",
    AccessLog: "attempt_time",
}


def forget_old_records() -> None:
    delete_in_turns(Session.objects.filter(expire_date__lt=timezone.now()))
    if not settings.RETENTION_DAYS:
        return
    before = timezone.now() - timedelta(days=settings.RETENTION_DAYS)
    # Or the change history would keep a copy of what is deleted.
    with disable_auditlog():
        for model, field in _DATED.items():
            delete_in_turns(model.objects.filter(**{f"{field}__lt": before}))
        _forget_notifications(before)


def _forget_notifications(before: datetime) -> None:
    old = Notification.objects.filter(expires_at__lt=before).exclude(events__kind=_FORGOTTEN)
    # An order that stands must still find its people for the all-clear.
    old = old.exclude(pk__in=[one.pk for thread in current_threads() for one in thread.sends])
    while batch := list(old.defer("to").order_by("pk")[:100]):
        for notification in batch:
            delete_in_turns(notification.deliveries.all())
            delete_in_turns(notification.recipients.all())
            delete_in_turns(notification.events.filter(Q(kind="reply") | ~Q(contact=None)))
            with in_turn():
                if notification.kind != Kind.CALLOUT:
                    notification.delete()
                    continue
                # What the public was told, by whom and with what result, is a public record.
                words = f"Who was contacted was erased after {settings.RETENTION_DAYS} days."
                notification.record(_FORGOTTEN, words)
