"""Running chores: each when it is due, and one run at a time across all machines."""

import logging
import threading
from datetime import timedelta

from django.db import DatabaseError, connection
from django.utils import timezone

from directory.timetable import all_chores
from notifications.models import Mark

logger = logging.getLogger(__name__)

# A chore whose worker was killed runs again after this long.
_LEASE = timedelta(seconds=15)


def due_chores() -> list[str]:
    waiting = Mark.objects.filter(name__startswith="chore:", at__gt=timezone.now())
    names = set(waiting.values_list("name", flat=True))
    return [name for name in all_chores() if f"chore:{name}" not in names]


def run_chore(name: str) -> None:
    chore, key, began = all_chores()[name], f"chore:{name}", timezone.now()
    if not Mark.objects.filter(name=key, at__lte=began).update(at=began + _LEASE):
        _, first = Mark.objects.get_or_create(name=key, defaults={"at": began + _LEASE})
        if not first:
            return
    finished = threading.Event()
    renewal = threading.Thread(target=_renew, args=(key, finished), daemon=True)
    renewal.start()
    try:
        chore.work()
    finally:
        finished.set()
        renewal.join()
        # Half a tick early, or the clock would always just miss it.
        Mark.put(key, began + timedelta(seconds=chore.every - 0.5))


def _renew(key: str, finished: threading.Event) -> None:
    while not finished.wait(_LEASE.total_seconds() / 3):
        try:
            Mark.put(key, timezone.now() + _LEASE)
        except DatabaseError:
            logger.warning("The lease on %s could not be renewed", key)
        finally:
            connection.close()
