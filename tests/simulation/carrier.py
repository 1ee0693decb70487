"""A provider that lives in memory, so that a history takes a moment and can be replayed."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from itertools import count

from django.utils import timezone

from notifications.channels.provider import Limits, PhoneProvider, Route
from notifications.channels.reports import Outcome, Report
from notifications.flow.receipts import take_receipt
from notifications.models import Delivery
from notifications.replies import calls

CALLOUT_NUMBER, PAGE_NUMBER, BACKUP_NUMBER = "+12025550100", "+12025550101", "+12025550102"


@dataclass(frozen=True)
class Trouble:
    code: str
    # It accepts the send, and fails it by receipt.
    late: bool = False
    # It sends, whatever it answers.
    sends: bool = False
    # Lookups and the check of the account fail too.
    total: bool = False


@dataclass
class Sent:
    id: str
    delivery: int
    notification: int
    channel: str
    address: str
    at: datetime
    error: str


class Carrier(PhoneProvider):
    name, title, needs = "simulated", "Simulated", ""
    channels = ("sms", "voice", "email")
    can_look_up, check_every = True, 15

    def __init__(self, has_backup, has_page_number, phones):
        self.has_backup, self.has_page_number = has_backup, has_page_number
        # The errors of each phone that is off or is a landline.
        self.phones = phones
        self.troubles, self.callbacks = {}, "normal"
        self.sent, self.arrived, self._ids = [], Counter(), count()
        self.due, self.held = [], []

    def routes(self, channel, lane):
        if channel == "email":
            return [Route(channel, 2, "alerts@example.org", 10)]
        number = PAGE_NUMBER if lane == "page" and self.has_page_number else CALLOUT_NUMBER
        numbers = [number, BACKUP_NUMBER] if self.has_backup else [number]
        return [Route(channel, slot, one, 1) for slot, one in enumerate(numbers)]

    def limits(self):
        return Limits(requests=50, calls=50)

    def check_account(self, slot):
        trouble = self.troubles.get(slot)
        return trouble.code if trouble and trouble.total else ""

    async def send(self, job):
        route, trouble = job.route, self.troubles.get(job.route.slot)
        if trouble and not (trouble.late or trouble.sends):
            return job.report(Outcome.FAILED, error=trouble.code)
        error = self.phones.get(job.address, {}).get(route.channel, "")
        error = trouble.code if trouble and trouble.late else error
        ids = f"S{next(self._ids)}", job.delivery_id, job.notification.pk
        self.sent.append(sent := Sent(*ids, route.channel, job.address, timezone.now(), error))
        self.arrived[sent.notification, sent.address] += not error
        self.due.append((job.notification.lane, sent))
        if trouble and trouble.sends:
            return job.report(Outcome.FAILED, error=trouble.code)
        return job.report(Outcome.ACCEPTED, sent.id)

    async def check(self, job):
        if (trouble := self.troubles.get(job.route.slot)) and trouble.total:
            return job.report(Outcome.NO_NEWS)
        found = [sent for sent in self.sent if sent.delivery == job.delivery_id]
        return _receipt(found[-1]) if found else job.report(Outcome.NOT_FOUND)

    def call_back(self):
        """Says whether there was anything to tell."""
        due, self.due = self.due, []
        for lane, sent in due:
            if sent.channel == "voice" and not sent.error:
                self._play(sent)
            if self.callbacks == "late":
                self.held.append((lane, sent))
            for _ in range({"normal": 1, "twice": 2}.get(self.callbacks, 0)):
                take_receipt(lane, _receipt(sent))
        return bool(due)

    def _play(self, sent):
        if self.callbacks == "lost":  # It could not fetch the script, so nothing was heard.
            self.arrived[sent.notification, sent.address] -= 1
            return
        for step in (calls.answered, calls.heard):
            step(Delivery.objects.get(pk=sent.delivery), sent.id, "human")

    def release_held(self):
        while self.held:
            lane, sent = self.held.pop()  # The newest first.
            take_receipt(lane, _receipt(sent))


def _receipt(sent):
    ended = Outcome.CALL_ENDED if sent.channel == "voice" else Outcome.DELIVERED
    return Report(sent.delivery, Outcome.FAILED if sent.error else ended, sent.id, sent.error)
