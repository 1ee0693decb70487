"""Running scheduled jobs: each when it is due, and one run at a time across all machines."""

import logging
import threading
from datetime import datetime, timedelta

from django.db import DatabaseError, connection
from django.utils import timezone

from directory.base.errors import OUTAGES
from directory.base.scheduled_jobs import all_jobs
from notifications.alarms.trouble import report_fault
from notifications.models import Mark

logger = logging.getLogger(__name__)

# A scheduled job whose worker was killed or frozen runs again after this long.
_LEASE, _URGENT_LEASE = timedelta(seconds=15), timedelta(seconds=6)


def _is_due(name: str, at: datetime | None) -> bool:
    """A time too far off to be true was set before the clock went back."""
    longest = max(_LEASE, timedelta(seconds=all_jobs()[name].every)) + _LEASE
    return at is None or not timedelta() < at - timezone.now() <= longest


def due_jobs() -> list[str]:
    marks = dict(Mark.objects.filter(name__startswith="chore:").values_list("name", "at"))
    return [name for name in all_jobs() if _is_due(name, marks.get(f"chore:{name}"))]


def run_job(name: str) -> None:
    if name not in all_jobs():
        logger.warning("No scheduled job is named %s. Is a clock of another release running?", name)
        return
    job, key, began = all_jobs()[name], f"chore:{name}", timezone.now()
    lease = _URGENT_LEASE if job.urgent else _LEASE
    mark, first = Mark.objects.get_or_create(name=key, defaults={"at": began + lease})
    unchanged = Mark.objects.filter(name=key, at=mark.at)
    if not (first or (_is_due(name, mark.at) and unchanged.update(at=began + lease))):
        return
    finished = threading.Event()
    renewal = threading.Thread(target=_renew, args=(key, lease, finished), daemon=True)
    renewal.start()
    try:
        job.work()
    except OUTAGES:
        raise
    except Exception:
        report_fault(f"The job to {job.work.__name__.replace('_', ' ')}")
        raise
    finally:
        finished.set()
        renewal.join()
        # Half a tick early, or the clock would always just miss it.
        Mark.put(key, began + timedelta(seconds=job.every - 0.5))


def _renew(key: str, lease: timedelta, finished: threading.Event) -> None:
    while not finished.wait(lease.total_seconds() / 3):
        try:
            Mark.put(key, timezone.now() + lease)
        except DatabaseError:
            logger.warning("The lease on %s could not be renewed", key)
        finally:
            connection.close()
