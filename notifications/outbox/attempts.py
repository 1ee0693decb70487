"""What a report does to one delivery. Reports may come early, twice or out of order. No I/O."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from directory.models import Channel
from notifications.channels.errors import (
    DEFAULT,
    OURS,
    RANG,
    is_believable,
    opt_out_errors,
    rule_for,
)
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import routes
from notifications.content.purposes import purpose_of
from notifications.models import Delivery, Kind, Lane, Notification, Pace, Result, Status
from notifications.outbox.health import Failure
from notifications.outbox.pace import FAILING_AFTER, is_condemned

RANK = {result: rank for rank, result in enumerate(["", *Result.values])}
IN_DOUBT = (Status.SENDING, Status.UNKNOWN)
OPEN = (Status.QUEUED, *IN_DOUBT, Status.ACCEPTED)

# Seconds to wait for a callback before looking up an unknown outcome, and for a receipt.
_CALLBACK_WAIT = {Lane.PAGE: 3, Lane.BULK: 5}
_RECEIPT_WAIT = {Lane.PAGE: 45, Lane.BULK: 180}
_CALL_WAIT = 60
_LOOKUPS, _POLLS = 4, 2
# Seconds between lookups of an unknown outcome, and before it is sent again though none answers.
_LOOKUP_WAIT = {Lane.PAGE: 1.5, Lane.BULK: 4}
_BLIND_WAIT = {Lane.PAGE: 0, Lane.BULK: 30}
# Silence may hide a send each time, so after the first repeat the rest are far apart.
_REPEAT_WAIT = 60
# Seconds before trying again after an unexplained error, or one that the route spares others.
_DOUBT_WAIT, _LONGEST_DOUBT = 5, 300
# Times held up: a known error is then believed, and an unknown one is tried less often.
_BELIEVED_AFTER, _LONG_DOUBTED = 7, 70
# Added to the place of someone who keeps failing while others get through.
_BACK_OF_THE_LINE = 10**9
# Times held up after which the person's next point is tried as well.
HELD_UP = 2


def receipt_due(notification: Notification, channel: str, now: datetime) -> datetime:
    if channel != Channel.VOICE:
        return now + timedelta(seconds=_RECEIPT_WAIT[Lane(notification.lane)])
    return now + timedelta(seconds=_CALL_WAIT)


@dataclass
class Attempt:
    row: Delivery
    notification: Notification
    now: datetime
    # Set when the report calls for another attempt.
    retry_at: datetime | None = None
    # Set when the report brought a new error.
    error: str = ""
    # The health of the row's route, as it was before this report.
    pace: Pace = field(default_factory=Pace)
    # Set when that error counts against the route.
    failure: Failure | None = None

    def hear(self, report: Report) -> None:
        row = self.row
        if report.provider_id and row.provider_id not in ("", report.provider_id):
            return
        if row.status in (Status.STANDBY, Status.SHARED):
            return
        row.provider_id = row.provider_id or report.provider_id
        match report.outcome:
            case Outcome.ACCEPTED:
                self._accepted()
            case Outcome.HANDED_OVER:
                self._close(Result.ACCEPTED)
            case Outcome.ANSWERED:
                self._accepted()
                row.answered_at = row.answered_at or self.now
            case Outcome.HELD if row.status == Status.QUEUED:
                row.error, row.waits = report.error, max(row.waits, HELD_UP)
            case Outcome.DELIVERED | Outcome.VOICEMAIL | Outcome.CONFIRMED:
                self._reached(report.outcome)
            case Outcome.CALL_ENDED:
                self._call_ended()
            case Outcome.FAILED if rule_for(report.error).postponed and self._can_wait:
                self._close(Result.ACCEPTED)
            case Outcome.FAILED:
                self._failed(report.error)
            case Outcome.WITHDRAWN if row.status == Status.QUEUED:
                self._close(Result.UNSENT)
            case Outcome.NOT_FOUND | Outcome.NO_NEWS:
                self._nothing_learned(sure=report.outcome == Outcome.NOT_FOUND)
            case Outcome.BLOCKED:
                row.error = report.error or opt_out_errors()[0]

    @property
    def _can_wait(self) -> bool:
        return self.notification.category == Notification.Category.ROUTINE

    def _raise_to(self, result: str) -> None:
        self.row.result = max(self.row.result, result, key=RANK.__getitem__)

    def _close(self, result: str) -> None:
        self._raise_to(result)
        self.row.status, self.row.check_at = Status.CLOSED, None

    def _watch(self) -> None:
        self.row.status = Status.ACCEPTED
        self.row.check_at = receipt_due(self.notification, self.row.channel, self.now)

    def _accepted(self) -> None:
        row = self.row
        if row.status in IN_DOUBT:
            row.error, row.waits = "", 0
            self._watch()
            if row.channel == Channel.VOICE and not self.notification.is_sending(self.now):
                row.check_at = self.now  # It was stopped while we dialed: hang up.
        elif row.status == Status.CLOSED and rule_for(row.error).unknown:
            # Given up for lost, and found after all.
            row.error, row.result = "", "" if row.result == Result.FAILED else row.result
            self._watch()
        elif row.status == Status.ACCEPTED and row.lease_until:
            # We asked, and the provider has nothing to add. A call is watched until it ends.
            row.waits += 1
            self._watch()
            if row.channel != Channel.VOICE and row.waits >= _POLLS:
                self._close(Result.ACCEPTED)

    def _reached(self, result: str) -> None:
        row = self.row
        if result == Result.DELIVERED and rule_for(row.error).returned:
            return
        if rule_for(row.error).unknown:
            row.error = ""
        if row.channel != Channel.VOICE:
            self._close(result)
            return
        row.answered_at = row.answered_at or (self.now if row.sent_at else None)
        if result == Result.CONFIRMED or not purpose_of(self.notification).needs_key:
            self._raise_to(result)
        if row.status in OPEN:
            self._watch()

    def _call_ended(self) -> None:
        row = self.row
        if row.result:
            self._close(row.result)
        elif not self.notification.is_sending(self.now):
            self._close(Result.UNSENT)
        elif purpose_of(self.notification).needs_key or (row.extension and row.answered_at):
            self._failed("no-key")
        else:
            self._failed("cut-short" if row.answered_at else "unheard")

    def _failed(self, code: str) -> None:
        row, rule = self.row, rule_for(code)
        if rule.returned and row.result == Result.DELIVERED:
            row.result = ""
        if RANK[row.result] >= RANK[Result.FAILED]:
            self._close(row.result)
            return
        # A callback may have overtaken the request's own failure.
        if rule.unknown and row.status != Status.SENDING:
            return
        excused = self._is_routes_fault(code)
        if row.sent_at and (excused or rule.capped):
            self.failure = Failure(row.sent_at, code, late=bool(row.provider_id))
        if rule.unknown:
            wait = timedelta(seconds=_CALLBACK_WAIT[Lane(row.lane)])
            row.status, row.waits = Status.UNKNOWN, 0
            row.check_at = max(self.now, (row.sent_at or self.now) + wait)
            row.error = self.error = code
        elif not excused:
            self._give_up(code)
        elif not row.provider_id and (rule.provider or row.excused):
            self._requeue(code)
        else:
            self._excuse(code)

    @property
    def _was_held(self) -> bool:
        return bool(self.row.excused or (self.row.waits and not self.row.provider_id))

    @property
    def _times_held(self) -> int:
        return self.row.excused + (0 if self.row.provider_id else self.row.waits)

    @property
    def _fails_alone(self) -> bool:
        """It was held up before, and the route has worked for someone else since."""
        since = (self.row.sent_at or self.now) >= self.pace.recovered_at
        return self._was_held and since and not self.pace.failures

    def _is_routes_fault(self, code: str) -> bool:
        rule, kind = rule_for(code), self.notification.kind
        if code in OURS or code in RANG:
            return False
        if not (rule.requeue or purpose_of(self.notification).outwaits_outages):
            return False
        if rule.provider and not rule.capped:
            return True
        if kind == Kind.DIRECT:
            return False
        # While a run of failures stands against the route, no error from it is believed.
        if is_condemned(self.pace, self.now) and not rule_for(self.pace.error).provider:
            return not (is_believable(code) and self._times_held >= _BELIEVED_AFTER)
        return rule is DEFAULT and (kind == Kind.PAGE or not self._fails_alone)

    def _next_turn(self, code: str) -> datetime:
        """While the route is failing, its own pause holds the whole line back, in order."""
        row, wait = self.row, 0.0
        doubled = min(_DOUBT_WAIT * 2 ** min(self._times_held, 8), _LONGEST_DOUBT)
        if self._fails_alone:
            wait = _DOUBT_WAIT
            self._to_the_back()
        elif is_believable(code):
            wait = doubled if self._times_held else 0  # So that the untried have their turn.
        elif not rule_for(code).provider and self.pace.failures < FAILING_AFTER:
            theirs = row.place >= _BACK_OF_THE_LINE or self._times_held > _LONG_DOUBTED
            wait = min(doubled, _REPEAT_WAIT) if theirs else _DOUBT_WAIT
        return self.now + timedelta(seconds=wait) if wait else min(row.due_at, self.now)

    def _to_the_back(self) -> None:
        self.row.place = self.row.place % _BACK_OF_THE_LINE + _BACK_OF_THE_LINE

    def _requeue(self, code: str) -> None:
        """The provider did nothing with it, so the same attempt goes back in line."""
        row = self.row
        row.due_at = self._next_turn(code)
        row.error = self.error = code
        row.status, row.sent_at, row.check_at = Status.QUEUED, None, None
        row.waits = min(row.waits + 1, 10_000)

    def _excuse(self, code: str) -> None:
        """This attempt is over, and another follows at no cost to the person's tries."""
        row = self.row
        self.retry_at = self._next_turn(code)
        row.error = self.error = code
        row.excused += 1
        self._close(Result.FAILED)

    def _nothing_learned(self, sure: bool) -> None:
        row, lane = self.row, Lane(self.row.lane)
        if row.status == Status.ACCEPTED:
            row.waits += 1
            row.check_at = self.now + timedelta(seconds=10)
            if row.waits >= _LOOKUPS:
                self._close(Result.ACCEPTED)
        elif row.status in IN_DOUBT:
            silent = row.error != "server-error"
            patience = _REPEAT_WAIT if silent and row.excused else _BLIND_WAIT[lane]
            if sure or (self.now - (row.sent_at or self.now)).total_seconds() >= patience:
                row.waits = 0
                self._excuse(row.error if sure and row.error else "no-response")
                if lane == Lane.PAGE and not (sure or silent):
                    # It could neither take the page nor say what became of it, so it is out.
                    row.waits = HELD_UP
            else:
                row.waits += 1
                row.check_at = self.now + timedelta(seconds=_LOOKUP_WAIT[lane])

    def _give_up(self, code: str) -> None:
        row, rule, purpose = self.row, rule_for(code), purpose_of(self.notification)
        row.error = self.error = code
        self._close(Result.FAILED)
        used = row.attempt - row.excused
        tries, wait = rule.tries, rule.wait * 2 ** (used - 1)
        if rule.redial:
            self._to_the_back()  # Their phone has rung, and others' have not.
            tries = min(tries, purpose.call_tries)
            wait = wait if purpose.redial_seconds is None else purpose.redial_seconds
        if rule.capped:
            tries = len(routes(row.channel, row.lane))
        if used < tries:
            self.retry_at = self.now + timedelta(seconds=wait)
