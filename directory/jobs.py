from datetime import timedelta

from django.utils import timezone

from directory.base.pacing import delete_in_turns
from directory.base.scheduled_jobs import scheduled_job
from directory.models import IdempotencyKey


@scheduled_job(every=3600)
def forget_old_idempotency_keys() -> None:
    week_ago = timezone.now() - timedelta(days=7)
    delete_in_turns(IdempotencyKey.objects.filter(created_at__lt=week_ago))
