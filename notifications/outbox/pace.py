"""Spending a sender's rate, and choosing between routes. No I/O here."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from notifications.channels.errors import is_believable
from notifications.channels.provider import Route
from notifications.models import Lane, Pace
from notifications.models.machinery import LONG_AGO

# Failures in a row after which a route is broken, and is sent only a few at a time.
FAILING_AFTER = 3
AVOID = timedelta(seconds=60)
_SUSPICION_LASTS = timedelta(minutes=10)
# A little over a page's wait for its callback, so that pages in doubt are back in line by then.
_LONGEST_PAUSE = 3.5
_ROUND = 0.12
# A waiting lane claims at least twice a second. If it stops, the other is not kept waiting.
_WAITING_LASTS = timedelta(seconds=1)
_STAMPS: dict[str, str] = {Lane.PAGE: "pages_waiting", Lane.BULK: "callouts_waiting"}
BUDGET_FIELDS = [
    "free_at",
    "paused_until",
    *(f"{s}_{part}" for s in _STAMPS.values() for part in ("until", "rank")),
]


@dataclass
class Budget:
    """`free_at` is when the sender will have worked off all that it has been given.

    A one-second burst is shared out: half lets a sender catch up after a late claim, and half
    lets a page run ahead of a call-out that has used the rest.
    """

    route: Route
    pace: Pace
    lane: str
    now: datetime

    @cached_property
    def _half_burst(self) -> timedelta:
        return timedelta(seconds=max(0, 1 - 1 / self.route.per_second) / 2)

    @property
    def is_broken(self) -> bool:
        return self.pace.failures >= FAILING_AFTER

    def wait(self) -> float:
        """Seconds until the next send may go."""
        ahead = self._half_burst if self.lane == Lane.PAGE else timedelta()
        ready = max(self.pace.free_at - ahead, self.pace.paused_until)
        return max(0, (ready - self.now).total_seconds())

    def rest(self) -> float:
        """Seconds until it is worth asking again. A call-out lets a batch build up."""
        wait, slack = self.wait(), self._half_burst.total_seconds() / 3
        return max(wait, min(_ROUND, slack)) if wait and self.lane == Lane.BULK else wait

    def most(self) -> int:
        """An upper bound on the sends that may go now."""
        return 0 if self.wait() else int(self.route.per_second) + 1

    def spend(self, units: int) -> None:
        start = max(self.pace.free_at, self.now - self._half_burst)
        self.pace.free_at = start + timedelta(seconds=units / self.route.per_second)

    def await_probes(self) -> None:
        self.pace.paused_until = self.now + backoff(self.pace.failures)

    def yields_to(self, rank: int) -> bool:
        """Whether the other lane has something waiting that goes first. Ties go to staff."""
        other = _STAMPS[Lane.BULK if self.lane == Lane.PAGE else Lane.PAGE]
        theirs: int = getattr(self.pace, f"{other}_rank")
        waiting: bool = getattr(self.pace, f"{other}_until") > self.now
        return waiting and (theirs < rank or (theirs == rank and self.lane == Lane.BULK))

    def mark_waiting(self, rank: int | None) -> bool:
        """With None, that this lane has nothing waiting. Returns whether that changed the row."""
        stamp = _STAMPS[self.lane]
        if rank is None and getattr(self.pace, f"{stamp}_until") <= self.now:
            return False
        turn = max(self.now, self.pace.free_at, self.pace.paused_until)
        setattr(self.pace, f"{stamp}_until", LONG_AGO if rank is None else turn + _WAITING_LASTS)
        setattr(self.pace, f"{stamp}_rank", rank or 0)
        return True


def choose(budgets: list[Budget]) -> Budget:
    """The first healthy route, or else the one that failed longest ago."""

    def is_healthy(budget: Budget) -> bool:
        # One failure is enough to send a page the other way.
        limit = 1 if budget.lane == Lane.PAGE else FAILING_AFTER
        return budget.pace.failures < limit or budget.pace.paused_until + AVOID < budget.now

    if healthy := list(filter(is_healthy, budgets)):
        return min(healthy, key=lambda budget: budget.pace.avoided_until > budget.now)
    return min(budgets, key=lambda budget: (budget.is_broken, budget.pace.paused_until))


def is_condemned(pace: Pace, now: datetime) -> bool:
    """A row of bad numbers is held against a route only while it goes on."""
    lapsed = is_believable(pace.error) and now - pace.failed_at > _SUSPICION_LASTS
    return pace.failures >= FAILING_AFTER and not lapsed


def backoff(failures: int) -> timedelta:
    return timedelta(seconds=min(_LONGEST_PAUSE, 0.125 * 2 ** min(failures, 6)))
