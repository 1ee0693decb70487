"""One person's deliveries taken together: what to try next, and how far we have got. No I/O."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta

from notifications.channels.errors import rule_for
from notifications.models import Delivery, Kind, Notification, Recipient, Result, Status
from notifications.outbox.attempts import HELD_UP, OPEN

LineKey = tuple[int, str, str, str]
GOOD = (Result.ACCEPTED, Result.VOICEMAIL, Result.DELIVERED, Result.CONFIRMED)
_OUTCOME_RANK = {outcome: rank for rank, outcome in enumerate(Recipient.Outcome.values)}


def line_of(row: Delivery) -> LineKey:
    return row.step, row.channel, row.address, row.extension


class Lines:
    """The real attempts at each address, whoever's name they are under."""

    def __init__(self, rows: list[Delivery], redials_first: bool) -> None:
        self.redials_first = redials_first
        self.attempts: dict[LineKey, list[Delivery]] = defaultdict(list)
        for row in rows:
            if row.status not in (Status.STANDBY, Status.SHARED):
                self.attempts[line_of(row)].append(row)

    def is_dead_end(self, line: LineKey, voicemail_will_do: bool) -> bool:
        attempts = self.attempts[line]
        if any(rule_for(a.error).opts_out for a in attempts[-1:]):
            return True
        results = {attempt.result for attempt in attempts}
        if results & {Result.ACCEPTED, Result.DELIVERED, Result.CONFIRMED}:
            return False
        if Result.VOICEMAIL in results:
            return not voicemail_will_do
        if not self.redials_first and any(map(_calls_for_next_point, attempts)):
            return True
        return not any(attempt.status in OPEN for attempt in attempts)

    def withdraw_needless_retries(self) -> None:
        """An attempt that was given up for lost has turned up."""
        for attempts in self.attempts.values():
            if any(a.status == Status.ACCEPTED or a.result in GOOD for a in attempts):
                for attempt in attempts:
                    withdraw(attempt)


def _calls_for_next_point(attempt: Delivery) -> bool:
    rule = rule_for(attempt.error)
    held_up = max(attempt.waits, attempt.excused) >= HELD_UP and attempt.result not in GOOD
    return bool(attempt.error) and (rule.next_point or rule.fatal or held_up)


def withdraw(row: Delivery) -> None:
    if row.status == Status.QUEUED:
        row.status, row.result = Status.CLOSED, Result.UNSENT


@dataclass
class RetryPolicy:
    notification: Notification
    recipient: Recipient
    rows: list[Delivery]
    lines: Lines
    now: datetime

    def _attempts(self) -> list[Delivery]:
        used = {line_of(row) for row in self.rows if row.status != Status.STANDBY}
        return [attempt for line in used for attempt in self.lines.attempts[line]]

    def outcome(self) -> str:
        attempts = self._attempts()
        reached = [attempt.result for attempt in attempts if attempt.result in GOOD]
        so_far = self.recipient.outcome
        returned = not self.recipient.answer and any(rule_for(a.error).returned for a in attempts)
        if so_far in (Result.VOICEMAIL, Result.CONFIRMED) or (
            so_far == Result.DELIVERED and not returned
        ):
            reached.append(so_far)
        best = max(reached, key=_OUTCOME_RANK.__getitem__, default=Recipient.Outcome.FAILED)
        unsure = best in (Recipient.Outcome.FAILED, Recipient.Outcome.ACCEPTED)
        if unsure and any(attempt.status in OPEN for attempt in attempts):
            return Recipient.Outcome.PENDING
        return best

    def advance(self, sharers: set[LineKey]) -> None:
        """`sharers` are the lines on which someone else is waiting too."""
        done = self.recipient.answer or self.recipient.left_area
        if done or self.outcome() == Recipient.Outcome.CONFIRMED:
            for row in self.rows:
                if line_of(row) not in sharers:
                    withdraw(row)
        elif self.notification.is_sending(self.now):
            for step in {row.step for row in self.rows}:
                rows = [row for row in self.rows if row.step == step]
                if self.notification.strategy == Notification.Strategy.IN_ORDER:
                    self._next_in_order(rows)
                else:
                    self._fall_back(rows)

    def _fall_back(self, rows: list[Delivery]) -> None:
        """When a channel has failed use its next point; when all have, the next channel."""
        voicemail_will_do = self.notification.kind != Kind.PAGE
        self._recall_stand_ins(rows)
        for spare in [row for row in rows if row.status == Status.STANDBY]:
            used = [row for row in rows if row.status != Status.STANDBY]
            rivals = [row for row in used if row.channel == spare.channel] or used
            if all(self.lines.is_dead_end(line_of(row), voicemail_will_do) for row in rivals):
                self._use(spare, self.now)

    def _recall_stand_ins(self, rows: list[Delivery]) -> None:
        """Another channel that was called on in an outage is not needed once the first has gone."""
        steps = self.notification.steps
        chosen = steps[rows[0].step]["channels"] if steps else self.notification.channels
        first = [row for row in rows if row.channel in chosen and row.status != Status.STANDBY]
        if not any(a.result == Result.DELIVERED for a in first) or all(
            self.lines.is_dead_end(line_of(row), voicemail_will_do=False) for row in first
        ):
            return
        for row in rows:
            attempts = self.lines.attempts[line_of(row)]
            if row.channel not in chosen and row.status == Status.QUEUED and attempts == [row]:
                row.status = Status.STANDBY
                attempts.clear()

    def _next_in_order(self, rows: list[Delivery]) -> None:
        """Queue the next point once the last has been tried, leaving time to confirm."""
        for before, row in zip(rows, rows[1:], strict=False):  # noqa: RUF007
            if row.attempt > 1 or before.status == Status.STANDBY:
                return
            tried = [a for a in self.lines.attempts[line_of(before)] if a.sent_at or a.result]
            failed = self.lines.is_dead_end(line_of(before), voicemail_will_do=False)
            if row.status == Status.STANDBY and (tried or failed):
                wait = 0 if failed else self.notification.confirm_within
                self._use(row, self.now + timedelta(seconds=wait))
            elif row.status == Status.QUEUED and failed:
                row.due_at = min(row.due_at, self.now)

    def _use(self, spare: Delivery, when: datetime) -> None:
        attempts = self.lines.attempts[line_of(spare)]
        if any(attempt.result != Result.UNSENT for attempt in attempts):
            spare.status = Status.SHARED
        else:
            spare.status, spare.due_at = Status.QUEUED, when
            attempts.append(spare)
