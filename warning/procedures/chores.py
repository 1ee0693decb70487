from django.db import transaction
from django.utils import timezone

from directory.timetable import chore
from warning.procedures import engine
from warning.procedures.models import Duty
from warning.procedures.models.runs import WAITING


def _perform_due(slow: bool) -> None:
    due = Duty.objects.filter(state=Duty.State.DUE, due_at__lte=timezone.now())
    for duty in due.select_related("run", "agency"):
        if engine.is_slow(duty) == slow:
            engine.perform(duty)


@chore(every=1, urgent=True)
def perform_slow_duties() -> None:
    _perform_due(slow=True)


@chore(every=1, urgent=True)
def tend_duties() -> None:
    _perform_due(slow=False)
    for duty in Duty.objects.filter(state__in=WAITING, run__expires_at__lte=timezone.now()):
        with transaction.atomic():
            duty.lock()
            if duty.state in WAITING:
                duty.move_to(Duty.State.WITHDRAWN, "Its time passed before it was done.")
