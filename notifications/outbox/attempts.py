"""What a report does to one delivery. Reports may come early, twice or out of order. No I/O."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from directory.models import Channel
from notifications.channels.errors import opt_out_errors, rule_for
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import routes
from notifications.content.purposes import purpose_of
from notifications.models import Delivery, Lane, Notification, Result, Status
from notifications.outbox.pace import backoff

RANK = {result: rank for rank, result in enumerate(["", *Result.values])}
IN_DOUBT = (Status.SENDING, Status.UNKNOWN)
OPEN = (Status.QUEUED, *IN_DOUBT, Status.ACCEPTED)

# Seconds to wait for a callback before looking up an unknown outcome, and for a receipt.
_CALLBACK_WAIT = {Lane.PAGE: 3, Lane.BULK: 10}
_RECEIPT_WAIT = {Lane.PAGE: 45, Lane.BULK: 180}
_CALL_WAIT = 60
# Times to ask before giving up: a page cannot wait to be sure.
_LOOKUPS = {Lane.PAGE: 1, Lane.BULK: 4}
_POLLS = 2
# A call-out outwaits a refusing account, for about an hour, so that fixing it is enough.
_HELD_TRIES, _LONGEST_HOLD = 15, 300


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
        if result == Result.CONFIRMED or not purpose_of(self.notification).needs_key:
            self._raise_to(result)
        if row.status in OPEN:
            self._watch()

    def _call_ended(self) -> None:
        if self.row.result:
            self._close(self.row.result)
        elif not self.notification.is_sending(self.now):
            self._close(Result.UNSENT)
        else:
            self._failed("no-key" if purpose_of(self.notification).needs_key else "unheard")

    def _failed(self, code: str) -> None:
        row, rule = self.row, rule_for(code)
        if rule.returned and row.result == Result.DELIVERED:
            row.result = ""
        if RANK[row.result] >= RANK[Result.FAILED]:
            self._close(row.result)
        elif rule.unknown:
            # A callback may have overtaken the request's own failure.
            if row.status == Status.SENDING:
                wait = timedelta(seconds=_CALLBACK_WAIT[Lane(row.lane)])
                row.status, row.check_at, row.waits = Status.UNKNOWN, self.now + wait, 0
                row.error = self.error = code
        elif rule.requeue and not row.provider_id:
            self._requeue(code)
        else:
            self._give_up(code)

    def _requeue(self, code: str) -> None:
        row = self.row
        row.error = self.error = code
        row.status, row.sent_at, row.check_at = Status.QUEUED, None, None
        row.waits = min(row.waits + 1, 100)
        # A call-out keeps its place in line; its whole sender is paused instead.
        if row.lane == Lane.PAGE:
            row.due_at = self.now + backoff(row.waits)

    def _nothing_learned(self, sure: bool) -> None:
        row = self.row
        if row.status not in (*IN_DOUBT, Status.ACCEPTED):
            return
        row.waits += 1
        row.check_at = self.now + timedelta(seconds=10)
        if row.status == Status.ACCEPTED:
            if row.waits >= _LOOKUPS[Lane.BULK]:
                self._close(Result.ACCEPTED)
        elif sure:
            self._give_up(row.error or "no-response")
        elif row.waits >= _LOOKUPS[Lane(row.lane)] or row.channel == Channel.EMAIL:
            self._give_up("no-response")

    def _give_up(self, code: str) -> None:
        row, rule, purpose = self.row, rule_for(code), purpose_of(self.notification)
        row.error = self.error = code
        self._close(Result.FAILED)
        tries, wait = rule.tries, rule.wait * 2 ** (row.attempt - 1)
        if rule.redial:
            tries = min(tries, purpose.call_tries)
            wait = wait if purpose.redial_seconds is None else purpose.redial_seconds
        if rule.requeue:
            tries, wait = 4, 15
        elif rule.provider:
            ways = len(routes(row.channel, row.lane))
            tries = max(tries, ways)
            if row.lane == Lane.BULK and rule.fatal and not rule.capped and row.attempt >= ways:
                tries, wait = _HELD_TRIES, min(30 * 2 ** (row.attempt - ways), _LONGEST_HOLD)
        if row.attempt < tries:
            self.retry_at = self.now + timedelta(seconds=wait)
