"""Who is alive. A worker beats only from a task that really came through the broker."""

from collections.abc import Iterator
from datetime import timedelta

from django.utils import timezone

from notifications.alarms.kinds import PART_SILENT
from notifications.alarms.raising import Cause, everywhere
from notifications.alarms.watchdog import watch
from notifications.models import Mark

QUEUES = ("page", "bulk", "chores")
PARTS = ("clock", *QUEUES)
_NAMES = {"clock": "the clock"} | {queue: f"the {queue} worker" for queue in QUEUES}
# Seconds: time enough for a restart, and for a part that has never been heard to start.
_SILENT_AFTER, _STARTING = 20, 25


def beat(part: str) -> None:
    Mark.put(f"alive:{part}")


def health(within: float = 10) -> dict[str, bool]:
    # A beat from the future was made before the clock was set back.
    now, margin = timezone.now(), timedelta(seconds=within)
    marks = Mark.objects.filter(name__in=[f"alive:{part}" for part in PARTS])
    fresh = marks.filter(at__gt=now - margin, at__lt=now + max(margin, timedelta(seconds=10)))
    names = set(fresh.values_list("name", flat=True))
    return {part: f"alive:{part}" in names for part in PARTS}


def forget_heartbeats() -> None:
    Mark.objects.filter(name__startswith="alive:").delete()


@watch(PART_SILENT)
def silent_parts() -> Iterator[Cause]:
    heard = set(Mark.objects.filter(name__startswith="alive:").values_list("name", flat=True))
    silent = [part for part, alive in health(_SILENT_AFTER).items() if not alive]
    if heard and silent:
        text = f"Nothing is heard from {', '.join(_NAMES[part] for part in silent)}."
        starting = not any(f"alive:{part}" in heard for part in silent)
        # After a clock step or a database outage, every beat is stale for a moment.
        yield from everywhere(PART_SILENT, text, patience=_STARTING if starting else 2)
