"""Being loud about our own failures, by telling the agency's fallback group."""

import logging
from collections.abc import Sequence
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from directory.models import Agency
from notifications import models
from notifications.audience.recipients import add_recipients, audience_of, router_for
from notifications.channels.routes import is_configured
from notifications.content.purposes import Purpose, register
from notifications.content.wording import gist
from notifications.models import Kind, Mode, Notification, Priority, State, Status
from notifications.outbox.nudge import nudge

logger = logging.getLogger(__name__)

_LASTS = timedelta(hours=1)
_OPENING, _CLEARED = "Warning Point alarm.", "This has since cleared."
_DELAYED, _WAS_DELAYED = timedelta(seconds=2), "and delayed, so it may be over:"
_MOST_TOLD = 3


@register
class Alarm(Purpose):
    name = "alarm"
    watched = False


def raise_alarm(about: Notification, text: str, channels: list[str]) -> None:
    """Tell the group about one notification, in its mode. No alarm stands for it."""
    if about.purpose != Alarm.name:
        tell(about.agency, text, channels, about)


def tell(
    agency: Agency, text: str, channels: list[str], about: Notification | None = None
) -> Notification | None:
    group, now = agency.fallback_group, timezone.now()
    if group is None:
        logger.error("%s has no fallback group to tell of an alarm", agency.slug)
        if about:
            about.record("alarm", "The agency has no fallback group, so nobody else was told.")
        return None
    notice = Notification.objects.create(
        agency=agency,
        mode=about.mode if about else Mode.LIVE,
        kind=Kind.NOTICE,
        state=State.ACTIVE,
        priority=Priority.ALARM,
        purpose=Alarm.name,
        reference=about.reference if about else "",
        parent=about,
        text=text,
        to={"groups": [group.slug]},
        channels=list(filter(is_configured, channels)),
        started_at=now,
        expires_at=now + _LASTS,
    )
    router = router_for(notice, notice.channels)
    survey = add_recipients(notice, audience_of(notice, notice.to), router)
    reachable = survey.people - survey.unreachable
    if not reachable:
        notice.move_to(State.COMPLETED)
    notice.save()
    if about:
        about.record("alarm", f"Telling the fallback group, {group}: {reachable} can be reached.")
    nudge(notice.lane)
    return notice


def words_for(alarms: Sequence[models.Alarm]) -> str:
    told, more = alarms[:_MOST_TOLD], len(alarms) - _MOST_TOLD
    parts = [gist(alarm.text, 300) for alarm in told]
    parts += [f"The console shows {more} more."] if more > 0 else []
    return " ".join([_OPENING, *parts, told[0].advice.replace("`", "")])


def say_whether_cleared(alarm: models.Alarm) -> None:
    """Its notice may have waited out the very fault that it tells of, and must not mislead."""
    notice = Notification.objects.filter(pk=alarm.notice_id or 0, state=State.ACTIVE).first()
    if notice is None:
        return
    notice.lock()
    notice.text = notice.text.removesuffix(f" {_CLEARED}")
    if not notice.alarms.filter(cleared_at=None).exists():
        notice.text += f" {_CLEARED}"
    notice.save(update_fields=["text"])


def keep_trying(alarms: Sequence[models.Alarm]) -> None:
    """A notice that has yet to get through lasts as long as its alarm."""
    notices, now = [alarm.notice_id for alarm in alarms if alarm.notice_id], timezone.now()
    ending = Notification.objects.filter(
        pk__in=notices, state=State.ACTIVE, expires_at__range=(now, now + _LASTS / 2)
    )
    if notices and ending.exists():
        ending.update(expires_at=now + _LASTS)


def date_the_delayed() -> None:
    """What waits out an outage leaves the moment it ends, before we know that it has."""
    now = timezone.now()
    waiting = Notification.objects.filter(
        purpose=Alarm.name, state=State.ACTIVE, expires_at__gt=now, created_at__lt=now - _DELAYED
    )
    for notice in waiting.exclude(text__contains=_WAS_DELAYED).select_related("agency"):
        if notice.setbacks or notice.deliveries.filter(status=Status.QUEUED, attempt=1).exclude(
            error=""
        ):
            raised = notice.created_at.astimezone(notice.agency.zone)
            with transaction.atomic():
                notice.lock()
                notice.text = f"From {raised:%H:%M}, {_WAS_DELAYED} {notice.text}"
                notice.save(update_fields=["text"])
