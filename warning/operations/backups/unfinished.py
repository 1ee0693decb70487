"""What was under way when a backup was made.

It may have been sent or cancelled since, so going on with it could be a false alarm. Pages do go
on: a page too many costs little.
"""

from django.db import transaction
from django.utils import timezone

from notifications.bridge.flow import stages
from notifications.bridge.models import Bridge
from notifications.bridge.models.bridge import UNFINISHED, Stage
from notifications.flow import lifecycle
from notifications.models import Kind, Notification, State
from warning.eas.delivery import withdrawal
from warning.eas.models import Message
from warning.procedures.models import Duty
from warning.sirens import activations
from warning.sirens.models import Activation

WHY = "It was unfinished in the backup that was restored."


@transaction.atomic
def stop_unfinished() -> list[str]:
    """Returns a line about each thing that it stopped."""
    stopped, now = [], timezone.now()
    for message in Message.objects.filter(state=Message.State.DELIVERING):
        withdrawal.give_up(message, WHY)
        stopped.append(f"{message.agency}: {message}")
    for bridge in Bridge.objects.filter(state__in=UNFINISHED):
        stages.close(bridge, Stage.FAILED, WHY)
        stopped.append(f"{bridge.agency}: {bridge}")
    for duty in Duty.objects.filter(state=Duty.State.DUE):
        duty.move_to(Duty.State.WITHDRAWN, WHY)
        stopped.append(f"{duty.agency}: {duty}")
    sirens = Activation.objects.filter(state__in=activations.UNSOUNDED)
    stopped += [f"{activation.agency}: {activation}" for activation in sirens]
    activations.withdraw(sirens, why=f"withdrawn. {WHY}")
    states = [State.AWAITING_APPROVAL, State.SCHEDULED, State.ACTIVE]
    sending = Notification.objects.filter(state__in=states, expires_at__gt=now)
    for notification in sending.exclude(kind=Kind.PAGE).order_by("pk"):
        lifecycle.cancel(notification, reason=WHY)
        if notification.kind != Kind.DIRECT:
            stopped.append(f"{notification.agency}: {notification}, “{notification.text[:60]}”")
    return stopped
