"""Judging each route by what becomes of its sends."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import groupby
from typing import NamedTuple

from django.utils import timezone

from notifications.channels.errors import DEFAULT, OURS, RANG, rule_for
from notifications.channels.provider import Route
from notifications.models import Delivery, Kind, Pace, Result
from notifications.outbox.pace import AVOID, FAILING_AFTER, backoff

# How far to look around a failure for others: in row numbers, and in time.
_NEIGHBORS, _RECENT = 250, timedelta(minutes=10)


class Failure(NamedTuple):
    sent_at: datetime
    code: str
    # It came by receipt, after the provider had accepted the send.
    late: bool
    # It is the last of a run, which is enough to call the route broken.
    ends_run: bool = False


@dataclass
class Evidence:
    """What some reports say of their routes. Save it last, after every other lock is taken."""

    accepted: dict[str, datetime] = field(default_factory=dict)
    worked: dict[str, datetime] = field(default_factory=dict)
    failed: dict[str, Failure] = field(default_factory=dict)

    def note_success(self, key: str, sent_at: datetime, proven: bool = True) -> None:
        latest = self.worked if proven else self.accepted
        latest[key] = max(sent_at, latest.get(key, sent_at))

    def note_failure(self, key: str, failure: Failure) -> None:
        both = [failure, self.failed.get(key, failure)]
        self.failed[key] = max(both, key=lambda one: (_breaks(one), one.sent_at))

    def add(self, other: "Evidence") -> None:
        for key, sent_at in other.worked.items():
            self.note_success(key, sent_at)
        for key, failure in other.failed.items():
            self.note_failure(key, failure)

    def is_news(self) -> bool:
        """Success on a healthy route is not, and takes no lock."""
        keys = {*self.accepted, *self.worked}
        return bool(
            self.failed or (keys and Pace.objects.filter(key__in=keys, failures__gt=0).exists())
        )

    def save(self) -> bool:
        """Returns whether any route's health changed. Use in a transaction."""
        changed = False
        keys = {*self.accepted, *self.worked, *self.failed}
        for pace in Pace.objects.filter(key__in=keys).order_by("key").select_for_update():
            if pace.failures or pace.key in self.failed:
                changed |= self._judge(pace)
        return changed

    def _judge(self, pace: Pace) -> bool:
        before, failure = (pace.failures, pace.error), self.failed.get(pace.key)
        if failure:
            _fail(pace, failure)
        proofs = [
            self.worked.get(pace.key),
            None if pace.fails_late else self.accepted.get(pace.key),
        ]
        latest = max(filter(None, proofs), default=None)
        if latest and latest >= pace.failed_at:
            pace.failures, pace.error, pace.recovered_at = 0, "", latest
            # Being told to slow down holds even though some of the same round got through.
            if not (failure and rule_for(failure.code).requeue):
                pace.paused_until = min(pace.paused_until, timezone.now())
        pace.save()
        return (pace.failures, pace.error) != before


def _breaks(failure: Failure) -> bool:
    return failure.ends_run or rule_for(failure.code).fatal


def _fail(pace: Pace, failure: Failure) -> None:
    rule = rule_for(failure.code)
    if rule.capped and not failure.ends_run:
        pace.avoided_until = timezone.now() + AVOID
        return
    if failure.sent_at < pace.recovered_at:
        return
    if not pace.failures:
        pace.failing_since = failure.sent_at
    # One person's unexplained error only casts a doubt, which the next success lifts.
    counts = rule.provider or pace.failures >= FAILING_AFTER
    more = counts and failure.sent_at > pace.failed_at
    pace.failures = max(pace.failures + more, FAILING_AFTER if _breaks(failure) else 1)
    pace.error, pace.fails_late = failure.code, failure.late
    pace.failed_at = max(pace.failed_at, failure.sent_at)
    pace.paused_until = max(pace.paused_until, failure.sent_at + backoff(pace.failures))


def run_around(row: Delivery, pace: Pace) -> list[int]:
    """The ids of an unbroken run of failures that includes this one, if it is too long for chance.

    It goes by the order of sending, since failures are reported sooner than deliveries.
    """
    near = Delivery.objects.filter(
        pk__range=(row.pk - _NEIGHBORS, row.pk + _NEIGHBORS),
        lane=row.lane,
        channel=row.channel,
        route=row.route,
        attempt=1,
        sent_at__gte=max(pace.recovered_at, timezone.now() - _RECENT),
    ).exclude(notification__kind=Kind.DIRECT)  # Anyone can have a code sent to any number.
    sent = near.order_by("sent_at", "pk").values_list("pk", "address", "result", "error")
    for failed, some in groupby(sent, lambda one: one[2] == Result.FAILED and one[3] not in RANG):
        run = [one for one in some if one[3] not in OURS]
        if failed and row.pk in [one[0] for one in run]:
            reasons = {address: error for _, address, _, error in run}
            return [one[0] for one in run] if _beyond_chance(reasons.values()) else []
    return []


def _beyond_chance(codes: Iterable[str]) -> bool:
    """Three unexplained failures, five ordinary ones, or twenty of those that any list has."""
    weight = 0
    for rule in map(rule_for, codes):
        if rule.personal or rule.problem or rule.opts_out or rule.capped:
            weight += 3
        else:
            weight += 20 if rule is DEFAULT or rule.operator else 12
    return weight >= 60


def forget_failures(route: Route) -> None:
    """Something other than the outbox has shown that it works."""
    Pace.objects.filter(key=route.key, failures__gt=0).update(
        failures=0, error="", recovered_at=timezone.now()
    )
