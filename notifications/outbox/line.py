"""The deliveries that are due from one sender, in the order in which they should go."""

import random
from collections.abc import Iterable
from datetime import datetime
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from django.db.models import F, Q, QuerySet

from notifications.models import Delivery, Kind, Lane, Notification, Status
from notifications.outbox.attempts import HELD_UP

# How many of the first in line, and how many others, try a broken route in each round.
_FIRST_PROBES = {Lane.PAGE: 5, Lane.BULK: 3}
_OTHER_PROBES, _OTHERS_AMONG = 3, 500


class Due(NamedTuple):
    pk: int
    notification: int
    address: str
    extension: str
    language: str
    times_held: int


def _turn(one: Notification) -> tuple[int, int]:
    """Each call-out has a turn of its own. All else of one rank is a single line."""
    return one.rank, one.pk if one.kind == Kind.CALLOUT else 0


class Line:
    def __init__(
        self,
        lane: str,
        channel: str,
        notifications: Iterable[Notification],
        now: datetime,
        members: Q,
    ) -> None:
        self.lane = lane
        self._due = Delivery.objects.filter(
            members, channel=channel, status=Status.QUEUED, due_at__lte=now
        )
        self._notifications = [
            one for one in notifications if lane == Lane.PAGE or channel in one.channels
        ]
        # Call-outs of equal rank take turns.
        random.shuffle(self._notifications)
        self._notifications.sort(key=attrgetter("rank"))

    def first(self, count: int, only: Q | None = None) -> list[Due]:
        """Locks them. Pages go oldest first, and a call-out nearest the hazard first."""
        due, rows = self._due.filter(only or Q()), list[Due]()
        for _, some in groupby(self._notifications, _turn):
            if len(rows) < count:
                rows += self._lock(due.filter(notification__in=list(some)), count - len(rows))
        return rows

    def _lock(self, due: QuerySet[Delivery], count: int) -> list[Due]:
        order = ["due_at", "notification_id"] if self.lane == Lane.PAGE else ["member"]
        rows = due.select_for_update(skip_locked=True).order_by(*order, "place", "id")
        columns = rows.values_list(*Due._fields[:-1], F("waits") + F("excused"))
        return list(map(Due._make, columns[:count]))

    def probes(self, may_be_chance: bool) -> list[Due]:
        """The first in line, and some of the least tried, in case the first are the trouble."""
        rows = self.first(_OTHERS_AMONG)
        first, rest = rows[: _FIRST_PROBES[Lane(self.lane)]], rows[_FIRST_PROBES[Lane(self.lane)] :]
        if len(rows) == _OTHERS_AMONG and all(row.times_held for row in rest):
            rest += self.first(
                _OTHER_PROBES, Q(waits=0, excused=0) & ~Q(pk__in=[r.pk for r in first])
            )
        others = sorted(rest, key=attrgetter("times_held"))[:_OTHER_PROBES]
        if may_be_chance:  # One good number would settle it.
            return sorted(first + others, key=attrgetter("times_held"))
        # After enough failures the others go first, or a slow sender would never come to them.
        turn_of_others = first and others and first[0].times_held > others[0].times_held + HELD_UP
        return (
            others[:1] + first + others[1:]
            if turn_of_others and random.random() < 0.5
            else first + others
        )

    def not_yet_held(self, count: int) -> list[Due]:
        """Those that have another point to turn to, and have not been told to."""
        strategy = Notification.Strategy.IN_ORDER
        ids = [
            n.pk for n in self._notifications if self.lane == Lane.PAGE or n.strategy == strategy
        ]
        return self.first(count, Q(notification__in=ids, waits__lt=HELD_UP)) if ids else []
