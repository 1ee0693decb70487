"""Spending a sender's rate, and choosing between providers. No I/O here."""

import random
from dataclasses import dataclass
from datetime import datetime, timedelta

from notifications.channels.provider import Route
from notifications.models import Lane, Pace

FAILING_AFTER = 3
_AVOID = timedelta(seconds=60)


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

    @property
    def _half_burst(self) -> timedelta:
        return timedelta(seconds=max(0, 1 - 1 / self.route.per_second) / 2)

    def wait(self) -> float:
        """Seconds until the next send may go."""
        if self.lane == Lane.PAGE:
            ready = self.pace.free_at - self._half_burst
        else:
            ready = max(self.pace.free_at, self.pace.paused_until, self.pace.pages_waiting_until)
        return max(0, (ready - self.now).total_seconds())

    def most(self) -> int:
        """An upper bound on the sends that may go now."""
        if self.wait():
            return 0
        if self.lane == Lane.BULK and self.pace.failures >= FAILING_AFTER:
            # A few probes, so that an outage does not use up everybody's attempts.
            return FAILING_AFTER
        return int(self.route.per_second) + 1

    def spend(self, units: int) -> None:
        start = max(self.pace.free_at, self.now - self._half_burst)
        self.pace.free_at = start + timedelta(seconds=units / self.route.per_second)

    def hold_for_pages(self) -> None:
        self.pace.pages_waiting_until = self.pace.free_at + timedelta(seconds=0.5)


def choose(budgets: list[Budget]) -> Budget:
    """The first healthy provider, or else the one that failed longest ago."""
    for budget in budgets:
        # One failure is enough to send a page the other way.
        limit = 1 if budget.lane == Lane.PAGE else FAILING_AFTER
        if budget.pace.failures < limit or budget.pace.paused_until + _AVOID < budget.now:
            return budget
    return min(budgets, key=lambda budget: budget.pace.paused_until)


def backoff(failures: int) -> timedelta:
    return timedelta(seconds=min(8, 0.25 * 2 ** min(failures, 6)) * random.uniform(0.75, 1))
