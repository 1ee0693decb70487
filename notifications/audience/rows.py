"""Some people as rows of the outbox. They are worked out first, so that writing them is quick."""

from collections import Counter
from typing import Any

from django.utils import timezone

from directory.base.bulk import fetch, insert_rows
from directory.models import Channel
from notifications.audience.people import Line, Person
from notifications.audience.routing import Router
from notifications.audience.survey import Survey
from notifications.channels.pool import members_for
from notifications.channels.routes import senders
from notifications.models import Delivery, Notification, Recipient, Result, State, Status

_RECIPIENT = ("contact", "name", "city", "address", "latitude", "longitude", "outcome")
_DELIVERY = ("contact", "language", "place", "channel", "address", "extension", "member", "status")
_UNUSED = (Status.STANDBY, Status.SHARED)


class Rows:
    def __init__(
        self,
        notification: Notification,
        batch: list[Person],
        router: Router,
        survey: Survey,
        first_place: int = 0,
    ) -> None:
        self.notification, self.follows_others = notification, first_place > 0
        self.recipients: list[tuple[Any, ...]] = []
        # Each is whose it is, its line, and whether it is used at once.
        self.lines: list[tuple[tuple[Any, ...], Line, bool]] = []
        cities = survey.add(batch)
        for place, (person, city) in enumerate(zip(batch, cities, strict=True), first_place):
            now, spare = router.route(person.points)
            survey.unreachable += not now
            home, outcome = person.home, "pending" if now else "failed"
            self.recipients.append(
                (person.contact_id, person.name, city, home.address, *home[2:], outcome)
            )
            who = (person.contact_id, person.language, place)
            self.lines += [(who, line, True) for line in now]
            self.lines += [(who, line, False) for line in spare]
        phones = [line[1] for _, line, _ in self.lines if line[0] == Channel.SMS]
        pool = senders(Channel.SMS, notification.lane) if phones else []
        self.members = dict(zip(phones, members_for(phones, pool), strict=True))

    def write(self) -> list[int]:
        """For the present step. Use under its lock; the caller saves the notification.

        Returns the contacts who share a line that has already been used.
        """
        one = self.notification
        common: dict[str, Any] = {"notification": one.pk, "step": one.step}
        stopped = one.state in (State.CANCELLED, State.EXPIRED)
        tally = Counter(one.tally)
        new = [(*row[:-1], "failed") for row in self.recipients] if stopped else self._new(tally)
        insert_rows(Recipient, _RECIPIENT, new, **common)
        tally.update(row[-1] for row in new)
        one.tally = dict(tally)
        # An address is contacted once, for the first person who has it.
        taken = self._taken() if self.follows_others and not stopped else {}
        deliveries, late = [], []
        for who, line, at_once in self.lines:
            status = "standby" if not at_once else "shared" if line in taken else "queued"
            if at_once and taken.setdefault(line, False):
                late.append(who[0])
            member = self.members[line[1]] if line[0] == Channel.SMS else 0
            deliveries.append((*who, *line, member, "closed" if stopped else status))
        common |= {"lane": one.lane, "due_at": timezone.now()}
        common |= {"result": Result.UNSENT} if stopped else {}
        insert_rows(Delivery, _DELIVERY, deliveries, **common)
        return late

    def _new(self, tally: Counter[str]) -> list[tuple[Any, ...]]:
        """A page's later step may come back to someone, who then keeps their row."""
        step = self.notification.step
        known = {r.contact_id: r for r in self.notification.recipients.all()} if step else {}
        for row in self.recipients if known else []:
            if recipient := known.get(row[0]):
                recipient.step = step
                if row[-1] == "pending" and recipient.outcome == Recipient.Outcome.FAILED:
                    recipient.outcome = Recipient.Outcome.PENDING
                    tally.update(failed=-1, pending=1)
                recipient.save(update_fields=["step", "outcome"])
        return [row for row in self.recipients if row[0] not in known]

    def _taken(self) -> dict[Line, bool]:
        """The lines that earlier rows will reach or have reached, and whether each was tried."""
        addresses = [line[1] for _, line, at_once in self.lines if at_once]
        earlier = self.notification.deliveries.filter(address__among=addresses)
        columns = ("channel", "address", "extension", "step", "status", "result")
        taken: dict[Line, bool] = {}
        for channel, address, extension, step, status, result in fetch(earlier, *columns):
            failed = result in (Result.FAILED, Result.UNSENT)
            if step == self.notification.step and status not in _UNUSED and not failed:
                line = channel, address, extension
                taken[line] = taken.get(line, False) or status != Status.QUEUED
        return taken
