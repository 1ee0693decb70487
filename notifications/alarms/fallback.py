"""Being loud about our own failures, by telling the agency's fallback group."""

import logging
from datetime import timedelta

from django.utils import timezone

from notifications.audience.recipients import add_recipients, audience_of, router_for
from notifications.channels.routes import is_configured
from notifications.content.purposes import Purpose, register
from notifications.models import Kind, Notification, Priority, State
from notifications.outbox.nudge import nudge

logger = logging.getLogger(__name__)


@register
class Alarm(Purpose):
    name = "alarm"


def raise_alarm(about: Notification, text: str, channels: list[str]) -> None:
    if about.purpose == Alarm.name:
        return
    group, now = about.agency.fallback_group, timezone.now()
    if group is None:
        logger.error("%s has no fallback group to tell about %s", about.agency.slug, about)
        about.record("alarm", "The agency has no fallback group, so nobody else was told.")
        return
    alarm = Notification.objects.create(
        agency=about.agency,
        mode=about.mode,
        kind=Kind.NOTICE,
        state=State.ACTIVE,
        priority=Priority.PAGE,
        purpose=Alarm.name,
        reference=about.reference,
        parent=about,
        text=text,
        to={"groups": [group.slug]},
        channels=list(filter(is_configured, channels)),
        started_at=now,
        expires_at=now + timedelta(hours=1),
    )
    survey = add_recipients(alarm, audience_of(alarm, alarm.to), router_for(alarm, alarm.channels))
    reachable = survey.people - survey.unreachable
    if not reachable:
        alarm.move_to(State.COMPLETED)
    alarm.save()
    about.record("alarm", f"Telling the fallback group, {group}: {reachable} can be reached.")
    nudge(alarm.lane)
