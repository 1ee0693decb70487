from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from directory.base.scheduled_jobs import scheduled_job
from notifications.alarms.trouble import carrying_on
from notifications.outbox.clock_steps import timers
from warning.eas.compose import approval
from warning.eas.delivery import primaries
from warning.eas.models import Message, Relay

State = Message.State

timers(Message, "relay_due_at")
timers(Relay, "confirm_by")


@scheduled_job(every=1, urgent=True)
def advance_messages() -> None:
    on_air = Exists(
        Relay.objects.filter(message=OuterRef("pk"), primary=True).exclude(aired_at=None)
    )
    unsettled = (
        Q(state__in=[State.AWAITING_APPROVAL, State.DELIVERING])
        | Q(on_air, state=State.UNDELIVERED)
        | Q(~on_air, state=State.AIRED, expires_at__gt=timezone.now())
    )
    for message in Message.objects.filter(unsettled):
        with carrying_on(message, message.agency_id):
            _advance(message)


def _is_decided(message: Message) -> bool:
    return message.state == State.AWAITING_APPROVAL and approval.is_decided(message)


def _advance(message: Message) -> None:
    if _is_decided(message) or primaries.next_step(message):
        with transaction.atomic():
            message.lock()
            if _is_decided(message):
                approval.follow_decision(message)
            primaries.advance(message)
