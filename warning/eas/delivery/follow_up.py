"""What the desk does after a message has gone, and what is waiting for it to do."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Agency, Membership, Role
from directory.sites.models import Station
from notifications.flow.answers import record_answer
from notifications.models import Answer
from warning.eas.area_plan.rules import plan_of
from warning.eas.delivery import confirmations, primaries, stations
from warning.eas.delivery.withdrawal import lock_standing
from warning.eas.models import Message, Relay
from warning.procedures.actions.messages import withdraw

_LATE_SHOWN_FOR = timedelta(days=1)


@dataclass(frozen=True)
class Waiting:
    message: Message
    kind: str  # approval, undelivered or late
    text: str


def waiting(agency: Agency) -> list[Waiting]:
    messages, now = Message.objects.filter(agency=agency).order_by("pk"), timezone.now()
    found = [
        Waiting(row, "approval", f"{row} awaits approval by {row.notifier}. {row.problem}".strip())
        for row in messages.filter(state=Message.State.AWAITING_APPROVAL, expires_at__gt=now)
    ]
    unhandled = messages.filter(handled_by="")
    found += [
        Waiting(row, "undelivered", f"{row}: {row.problem}")
        for row in unhandled.filter(state=Message.State.UNDELIVERED)
    ]
    overdue = (now - _LATE_SHOWN_FOR, now)
    for row in unhandled.filter(state=Message.State.AIRED, relay_due_at__range=overdue):
        if late := [relay.name for relay in row.relays.all() if relay.status == "late"]:
            found.append(Waiting(row, "late", f"{row}: no word from {', '.join(late)}."))
    return found


@transaction.atomic
def record_relay(
    message: Message,
    by: Membership,
    station: Station,
    aired: bool = True,
    at: datetime | None = None,
) -> Relay:
    """A station's report, given to the desk or made by the station's own user."""
    if by.contact_id != station.contact_id:
        by.require(Role.DISPATCHER)
    message.lock()
    if message.issued_at is None:
        raise Conflict(f"{message} was not issued, so no station can have aired it.")
    takers = plan_of(message.agency)
    allowed = takers.stations() if stations.is_relayed(message) else takers.primaries()
    if not allowed.filter(pk=station.pk).exists():
        raise ValidationError({"station": f"{station} has no part in this message."})
    # A station's log may give the time to the minute only.
    if at and not message.issued_at.replace(second=0) <= at <= timezone.now():
        raise ValidationError({"at": "Give a time between the message's issue and now."})
    relay = stations.relay_for(message, station)
    if relay.page and relay.page.recipients.filter(contact=station.contact).exists():
        # Answering its page is what stops the station from being chased.
        answer = Answer.ACKNOWLEDGED if aired else Answer.DECLINED
        record_answer(relay.page, station.contact, answer, "report", by)
        relay.refresh_from_db()
    confirmations.note(relay, aired, by, at if aired else None)
    primaries.advance(message)
    relay.message = message
    return relay


@transaction.atomic
def retry(message: Message, by: Membership) -> None:
    """Ask the local primaries again, as after an EAS line has been entered or fixed."""
    by.require(Role.DISPATCHER)
    lock_standing(message)
    if message.state != Message.State.UNDELIVERED:
        raise Conflict(f"{message} is {message.state}, so it needs no second try.")
    message.state, message.problem, message.handled_by = Message.State.DELIVERING, "", ""
    message.record("Trying the local primaries again.", by)
    for relay in message.relays.exclude(line_call=None):
        withdraw(relay.line_call, "The station is being asked afresh.")
    message.relays.filter(asked=True).update(asked=False)
    primaries.advance(message)


@transaction.atomic
def mark_handled(message: Message, by: Membership, note: str) -> None:
    """Take it off the waiting list, saying what was done."""
    by.require(Role.DISPATCHER)
    if not note.strip():
        raise ValidationError({"note": "Say what was done about it."})
    message.lock()
    if message.state not in (Message.State.UNDELIVERED, Message.State.AIRED):
        raise Conflict(f"{message} has nothing that waits to be handled.")
    message.handled_by = str(by)
    message.save()
    message.record(f"Handled: {note}", by)
