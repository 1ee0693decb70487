"""Writing a call-out's audience in slices, nearest first, while the first are being sent.

The request writes the first slice, and leaves a backlog for the rest. Each later step is worked
out with no lock held, and then commits together with the deleting of its row. So after a crash,
or with two workers at it, each step still happens exactly once.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from django.db import connection, transaction
from django.db.models import Q
from django.utils import timezone
from numpy.typing import NDArray

from directory.base.bulk import insert_rows
from directory.base.turns import in_turn
from notifications.alarms.trouble import carrying_on
from notifications.audience.area import Scene
from notifications.audience.finding import Found
from notifications.audience.packing import pack_rows, pack_scene, unpack_rows, unpack_scene
from notifications.audience.people import read_people
from notifications.audience.recipients import find_audience, points_for, router_for, who_may_get
from notifications.audience.routing import Router
from notifications.audience.rows import Rows
from notifications.audience.survey import Survey
from notifications.audience.told import find_told, read_told
from notifications.flow import lifecycle, shrinking
from notifications.models import Backlog, Kind, Lane, Notification, State
from notifications.models.notification import UNWRITTEN
from notifications.models.thread import Thread
from notifications.outbox.nudge import nudge, nudge_backlog
from notifications.outbox.recorder import Recorder

# People that the request itself writes, and that each later step does. SQLite's pages wait for it.
SLICE = 1000
LATER_SLICE = {"postgresql": 2000, "sqlite": 500}
# Rows written, at each of which PostgreSQL is told that this call-out is no longer a handful.
_RECOUNTS = (5000, 25_000, 125_000, 625_000)


def is_large(notification: Notification) -> bool:
    return notification.growing or notification.counts["recipients"] > SLICE


def store(notification: Notification, found: Found) -> Survey:
    """Write the first slice now. Returns its survey. The caller saves the notification."""
    now = SLICE if notification.kind == Kind.CALLOUT else len(found)
    survey = Survey(notification.agency, notification.to)
    _rows(notification, found.rows[:now], 0, survey).write()
    if not found.whole:
        find_later(notification, found.scene)
    elif len(found) > now:
        _keep_slices(notification, _slices(found.rows[now:], now), len(found) - now)
    return survey


def find_later(notification: Notification, scene: Scene | None) -> None:
    """The area is kept as it is now, whatever becomes of the places that it was made from."""
    notification.backlog.create(job=Backlog.Job.LIST, data=pack_scene(scene))
    notification.growing = True
    nudge_backlog()


def _slices(rows: NDArray[np.int64], first: int) -> list[tuple[int, bytes]]:
    size = LATER_SLICE[connection.vendor]
    return [(first + at, pack_rows(rows[at : at + size])) for at in range(0, len(rows), size)]


def _keep_slices(notification: Notification, slices: list[tuple[int, bytes]], people: int) -> None:
    insert_rows(
        Backlog, ["after", "data"], slices, notification=notification.pk, job=Backlog.Job.WRITE
    )
    notification.tally = notification.tally | {UNWRITTEN: people}
    notification.growing = bool(people)
    nudge_backlog()


def _rows(one: Notification, rows: NDArray[np.int64], place: int, survey: Survey) -> Rows:
    if one.corrects:
        people = read_told(Thread(one).taken_back_with(one.corrects), rows[:, 0])
    else:
        people = read_people(rows, who_may_get(one), points_for(one))
    addresses = [line[1] for person in people for line in person.points]
    router = router_for(one, one.channels, addresses)
    if one.corrects:
        router = Router(one.channels, router.opted_out, every_point=True)
    return Rows(one, people, router, survey, place)


def work_off_backlog() -> bool:
    """Take a step for each call-out that is sending, or else for the others. Says if any was."""
    now, took = timezone.now(), False
    waiting = Notification.objects.filter(pk__in=Backlog.objects.values("notification"))
    # One that is for later is found now, for its head count, and written when it starts.
    later = Q(state=State.SCHEDULED) | Q(state=State.AWAITING_APPROVAL, send_at__gt=now)
    unlisted = Backlog.objects.filter(job=Backlog.Job.LIST).values("notification")
    ready = waiting.filter(~later | Q(pk__in=unlisted)).select_related("agency")
    for one in sorted(ready, key=lambda one: (one.state != State.ACTIVE, one.rank)):
        if took and one.state != State.ACTIVE:
            break
        with carrying_on(one, one.agency_id):
            took |= take_step(one)
    return took


def take_step(one: Notification) -> bool:
    """False if there was none, or another worker took it first."""
    if (step := one.backlog.first()) is None:
        return False
    commit = _JOBS[step.job](one, step)
    with in_turn():
        one.lock()
        if not one.backlog.filter(pk=step.pk).delete()[0]:
            return False
        commit()
        if one.growing and not one.backlog.exclude(job=Backlog.Job.NARROW).exists():
            one.growing = False
            one.record("audience", f"All its people are written: {one.counts['recipients']:,}.")
        lifecycle.review(one)
    if step.job == Backlog.Job.WRITE and connection.vendor == "postgresql":
        _recount_rows(step.after)
    return True


def _list(one: Notification, step: Backlog) -> Callable[[], None]:
    if one.corrects:
        found = find_told(Thread(one).taken_back_with(one.corrects))
    else:
        found = find_audience(one, unpack_scene(step.data))
    written = np.fromiter(one.recipients.values_list("contact", flat=True), np.int64)
    rest = found.rows[~np.isin(found.homes.contact, written)]
    return partial(_keep_slices, one, _slices(rest, SLICE if len(written) else 0), len(rest))


def _write(one: Notification, step: Backlog) -> Callable[[], None]:
    people = unpack_rows(step.data)
    rows = _rows(one, people, step.after, Survey(one.agency, one.to))

    def commit() -> None:
        one.tally = one.tally | {UNWRITTEN: one.tally[UNWRITTEN] - len(people)}
        if sharing := rows.write():
            theirs = one.deliveries.filter(contact__among=sharing)
            Recorder(one).recount(list(theirs.values_list("pk", flat=True)))
        # Later slices find the sending still busy with the first.
        if one.state == State.ACTIVE and step.after <= SLICE:
            nudge(Lane.BULK)

    return commit


_JOBS: dict[int, Callable[[Notification, Backlog], Callable[[], None]]] = {
    Backlog.Job.LIST: _list,
    Backlog.Job.WRITE: _write,
    Backlog.Job.NARROW: shrinking.next_step,
}


def _recount_rows(place: int) -> None:
    if any(place <= count < place + LATER_SLICE[connection.vendor] for count in _RECOUNTS):
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET LOCAL default_statistics_target = 15")  # A small sample will do.
            cursor.execute("ANALYZE (SKIP_LOCKED) notifications_delivery, notifications_recipient")
