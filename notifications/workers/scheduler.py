"""Running scheduled jobs: each when it is due, and one run at a time across all machines."""

import logging
import threading
from datetime import timedelta

from django.db import DatabaseError, connection
from django.utils import timezone

from directory.base.scheduled_jobs import all_jobs
from notifications.models import Mark

logger = logging.getLogger(__name__)

# A scheduled job whose worker was killed runs again after this long.
_LEASE = timedelta(seconds=15)


def due_jobs() -> list[str]:
    waiting = Mark.objects.filter(name__startswith="chore:", at__gt=timezone.now())
    names = set(waiting.values_list("name", flat=True))
    return [name for name in all_jobs() if f"chore:{name}" not in names]


def run_job(name: str) -> None:
    job, key, began = all_jobs()[name], f"chore:{name}", timezone.now()
    if not Mark.objects.filter(name=key, at__lte=began).update(at=began + _LEASE):
        _, first = Mark.objects.get_or_create(name=key, defaults={"at": began + _LEASE})
        if not first:
            return
    finished = threading.Event()
    renewal = threading.Thread(target=_renew, args=(key, finished), daemon=True)
    renewal.start()
    try:
        job.work()
    finally:
        finished.set()
        renewal.join()
        # Half a tick early, or the clock would always just miss it.
        Mark.put(key, began + timedelta(seconds=job.every - 0.5))


def _renew(key: str, finished: threading.Event) -> None:
    while not finished.wait(_LEASE.total_seconds() / 3):
        try:
            Mark.put(key, timezone.now() + _LEASE)
        except DatabaseError:
            logger.warning("The lease on %s could not be renewed", key)
        finally:
            connection.close()
