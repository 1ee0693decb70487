"""A call-out whose area has shrunk stops for the homes that it left."""

from typing import Any

from django.db import transaction

from directory.formats.geometry import read_area
from notifications.flow import storing
from notifications.models import Backlog, Notification, State
from notifications.outbox.nudge import nudge_backlog


@transaction.atomic
def narrow(callout: Notification, area: dict[str, Any]) -> None:
    """A large one is left to its worker. This area takes the place of any that is still in hand."""
    callout.lock()
    if callout.state != State.ACTIVE:
        return
    callout.backlog.filter(job=Backlog.Job.NARROW).delete()
    callout.backlog.create(job=Backlog.Job.NARROW, data=read_area(area).wkb)
    while not storing.is_large(callout) and storing.take_step(callout):
        pass
    nudge_backlog()


def spare(callouts: list[int], area: dict[str, Any]) -> None:
    """The area has grown again, so a narrowing that is still in hand must not go by the old one."""
    pending = Notification.objects.filter(pk__in=callouts, backlog__job=Backlog.Job.NARROW)
    for callout in pending.select_related("agency").order_by("pk"):
        narrow(callout, area)
