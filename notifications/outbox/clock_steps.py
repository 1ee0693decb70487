"""When the clock is set back, whatever waits for a time would wait that much longer.

So the step is taken off every timer. Any app with timers of its own names them with `timers`.
"""

import socket
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

from django.db.models import Exists, F, Model, OuterRef, Q
from django.db.models.functions import Greatest

from directory.base.registry import Registry
from notifications.models import Delivery, Mark, Notification, Pace, Status
from notifications.models.notification import SENDING_STATES

# Less than this is jitter, and costs no more than it is.
_STEP = timedelta(seconds=2)
# What was made since the step was timed by the new clock, and is left alone.
_JUST_MADE = timedelta(seconds=5)
_PACE_TIMES = [f.name for f in Pace._meta.fields if f.name.endswith(("_at", "_until", "_since"))]

TIMERS = Registry[tuple[type[Model], str], tuple[Q, str, Q]]("timer")


def timers(
    model: type[Model], *fields: str, running: Q | None = None, made: str = "", new: Q | None = None
) -> None:
    """`made` is the path to when the row was created, and `new` what else is true of a new one."""
    for name in fields:
        TIMERS.add((model, name), (running or Q(), made, new or Q()))


_tried = Delivery.objects.filter(notification=OuterRef("pk")).exclude(sent_at=None, error="")
timers(Notification, "step_due_at", made="created_at", new=Q(~Exists(_tried)))
timers(Notification, "send_at", running=Q(started_at__isnull=False, state__in=SENDING_STATES))
timers(Delivery, "due_at", running=Q(status=Status.QUEUED))
timers(Delivery, "check_at", "lease_until")
timers(Mark, "at", running=Q(name__startswith="chore:") | Q(name__startswith="alive:"))


@cache
def _watermark_key() -> str:
    """One for each machine, which its containers share. Two machines' clocks may differ."""
    boot = Path("/proc/sys/kernel/random/boot_id")
    return f"clock@{boot.read_text().strip() if boot.exists() else socket.gethostname()}"[:100]


def step_back(paces: dict[str, Pace], now: datetime) -> timedelta | None:
    """How far the clock has gone back since the last claim. Use under the paces' lock."""
    key = _watermark_key()
    marks = {name: pace.free_at for name, pace in paces.items() if name.startswith("clock@")}
    latest = marks.get(key) or max(marks.values(), default=now)
    if key not in marks or not -_STEP < now - latest < _STEP / 2:
        Pace.objects.update_or_create(key=key, defaults={"free_at": now})
    if latest - now < _STEP:
        return None
    for name in _PACE_TIMES:
        Pace.objects.filter(**{f"{name}__gt": now}).update(**{name: now})
    return latest - now


def shift_timers(step: timedelta, now: datetime) -> None:
    for (model, name), (running, made, new) in TIMERS.items():
        rows = model._base_manager.filter(running, **{f"{name}__gt": now})
        if made:
            rows = rows.exclude(new, **{f"{made}__range": (now - _JUST_MADE, now)})
        rows.update(**{name: Greatest(F(name) - step, now)})
