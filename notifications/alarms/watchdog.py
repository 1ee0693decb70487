"""Comparing what should have happened by now with what did, and keeping the alarms in step.

A watcher yields a cause for each thing that is wrong. Any app adds one with @watch.
"""

import logging
from collections.abc import Callable, Iterable
from datetime import datetime, timedelta

from django.utils import timezone

from directory.base.errors import OUTAGES
from directory.base.registry import Registry
from notifications.alarms import fallback
from notifications.alarms.kinds import OUR_FAULT, AlarmKind
from notifications.alarms.raising import (
    UNSEEN,
    Cause,
    clear,
    everywhere,
    raise_alarms,
    standing,
    tell_again,
)
from notifications.models import Mark

logger = logging.getLogger(__name__)

Watcher = Callable[[], Iterable[Cause]]

WATCHERS = Registry[str, tuple[Watcher, tuple[AlarmKind, ...]]]("watcher")
_RAN = "watchdog:ran"
_OVERDUE = timedelta(seconds=10)
# For an install whose console nobody opens.
_PAST_STANDS = timedelta(days=1)


def watch(*kinds: AlarmKind) -> Callable[[Watcher], Watcher]:
    """Alarms of these kinds clear when the watcher stops yielding their causes."""

    def register(watcher: Watcher) -> Watcher:
        WATCHERS.add(f"{watcher.__module__}.{watcher.__name__}", (watcher, kinds))
        return watcher

    return register


def last_review() -> datetime:
    now = timezone.now()
    return min(Mark.read(_RAN) or now, now)


def review(only: AlarmKind | None = None) -> None:
    began = timezone.now()
    for name, (watcher, kinds) in WATCHERS.items():
        if only is None or only in kinds:
            try:
                _reconcile(kinds, list(watcher()))
            except OUTAGES:
                raise
            except Exception:
                logger.exception("The watcher %s failed", name)
                text = f"The watchdog cannot check on {watcher.__name__.replace('_', ' ')}."
                raise_alarms(everywhere(OUR_FAULT, text, name, past=True))
    if only is None:
        for alarm in standing().filter(past=True, raised_at__lt=began - _PAST_STANDS):
            clear(alarm)
        fallback.keep_trying(list(standing().filter(past=False)))
        fallback.date_the_delayed()
        Mark.put(_RAN, began)


def review_if_overdue() -> None:
    """So that whoever looks is told, even when every worker and the clock have stopped."""
    ran = Mark.read(_RAN)
    if ran is None or abs(timezone.now() - ran) > _OVERDUE:
        review()


def _reconcile(kinds: tuple[AlarmKind, ...], causes: list[Cause]) -> None:
    found = {cause.identity: cause for cause in causes}
    for alarm in standing().filter(code__in=[kind.code for kind in kinds]):
        cause = found.pop((alarm.agency_id, alarm.code, alarm.key), None)
        if cause is None:
            clear(alarm)
            continue
        if (cause.text, cause.past) != (alarm.text, alarm.past):
            anew = UNSEEN if cause.past > alarm.past else {}  # Having come to pass, it is news.
            standing().filter(pk=alarm.pk).update(text=cause.text, past=cause.past, **anew)
        if alarm.reopened_at:
            tell_again(alarm, cause)
    if ripe := _lasting(kinds[0].code, list(found.values())):
        raise_alarms(ripe)


def _lasting(group: str, causes: list[Cause]) -> list[Cause]:
    """Those that have outlasted their patience."""
    now, prefix = timezone.now(), f"suspect:{group}:"
    names = {f"{prefix}{cause.identity}": cause for cause in causes}
    since = dict(Mark.objects.filter(name__startswith=prefix).values_list("name", "at"))
    if gone := set(since) - set(names):
        Mark.objects.filter(name__in=gone).delete()
    for name, cause in names.items():
        if cause.patience and (name not in since or since[name] > now):
            Mark.put(name, now)
    return [
        cause
        for name, cause in names.items()
        if not cause.patience or (now - since.get(name, now)).total_seconds() >= cause.patience
    ]
