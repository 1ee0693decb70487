from datetime import timedelta

from django.utils import timezone

from directory.base.scheduled_jobs import scheduled_job
from directory.models import IdempotencyKey


@scheduled_job(every=3600)
def forget_old_idempotency_keys() -> None:
    IdempotencyKey.objects.filter(created_at__lt=timezone.now() - timedelta(days=7)).delete()
