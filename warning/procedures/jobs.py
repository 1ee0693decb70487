from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from directory.base.scheduled_jobs import scheduled_job
from notifications.outbox.clock_steps import timers
from warning.procedures import engine
from warning.procedures.models import Duty
from warning.procedures.models.runs import AUTHORITY_LASTS, WAITING

timers(Duty, "due_at", "act_at", made="run__created_at")


def _perform_due(slow: bool) -> None:
    due = Duty.objects.filter(state=Duty.State.DUE, due_at__lte=timezone.now())
    for duty in due.select_related("run", "agency"):
        if engine.is_slow(duty) == slow:
            engine.perform(duty)


@scheduled_job(every=1, urgent=True)
def perform_slow_duties() -> None:
    _perform_due(slow=True)


@scheduled_job(every=1, urgent=True)
def advance_duties() -> None:
    _perform_due(slow=False)
    now = timezone.now()
    stale = Q(run__expires_at__lte=now) | Q(
        state=Duty.State.AWAITING_AUTHORITY, run__expires_at=None, due_at__lte=now - AUTHORITY_LASTS
    )
    for duty in Duty.objects.filter(stale, state__in=WAITING):
        with transaction.atomic():
            duty.lock()
            duty.lapse_if_stale()
