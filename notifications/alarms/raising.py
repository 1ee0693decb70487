"""An alarm's life: raised once, acknowledged by a person, and cleared when its cause is."""

import logging
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from directory.models import Agency, Membership, Role
from notifications.alarms import fallback
from notifications.alarms.kinds import AlarmKind
from notifications.models import Alarm, Kind, Notification, Priority

logger = logging.getLogger(__name__)

# A cause that comes back this soon had not really gone.
_FLAPPING, _LASTING = timedelta(minutes=2), timedelta(seconds=15)
# One that is past is not raised again for this long after a person has seen it.
_SEEN_FOR = timedelta(hours=1)
# Nothing can mend what is past, so it withholds the heartbeat only long enough to be noticed.
_PAST_WITHHOLDS = timedelta(minutes=15)
UNSEEN = {"acknowledged_at": None, "acknowledged_by": ""}


@dataclass(frozen=True)
class Cause:
    kind: AlarmKind
    agency_id: int
    text: str
    # Which account, send or part it is about.
    key: str = ""
    notification: Notification | None = None
    # See Alarm.past.
    past: bool = False
    # Seconds for which it must last before it is worth a person's time.
    patience: float = 0

    @property
    def identity(self) -> tuple[int, str, str]:
        return self.agency_id, self.kind.code, self.key[-100:]


def everywhere(
    kind: AlarmKind, text: str, key: str = "", past: bool = False, patience: float = 0
) -> list[Cause]:
    """A fault of the install is every agency's."""
    agencies = Agency.objects.order_by("pk").values_list("pk", flat=True)
    return [Cause(kind, pk, text, key, None, past, patience) for pk in agencies]


def standing() -> QuerySet[Alarm]:
    return Alarm.objects.filter(cleared_at=None).order_by("pk")


def withholding_heartbeat() -> QuerySet[Alarm]:
    fresh = Q(past=False) | Q(raised_at__gt=timezone.now() - _PAST_WITHHOLDS)
    return standing().filter(fresh, about_sending=True)


@transaction.atomic
def raise_alarms(causes: Iterable[Cause]) -> None:
    """Those that already stand are left as they are. The rest go in one message to an agency."""
    untold: dict[int, list[tuple[Alarm, Cause]]] = defaultdict(list)
    for cause in causes:
        if alarm := _open(cause):
            logger.error("Alarm %s for agency %s: %s", alarm.pk, cause.agency_id, alarm.code)
            if cause.kind.told and not _was_told_of(cause.notification):
                untold[cause.agency_id].append((alarm, cause))
    for some in untold.values():
        _tell(some)


def _was_told_of(about: Notification | None) -> bool:
    """One send's trouble wakes them once, whatever it turns into."""
    lately = Alarm.objects.filter(raised_at__gt=timezone.now() - _SEEN_FOR).exclude(notice=None)
    return about is not None and lately.filter(notification=about).exists()


@transaction.atomic
def tell_again(alarm: Alarm, cause: Cause) -> None:
    lasted = standing().filter(pk=alarm.pk, reopened_at__lte=timezone.now() - _LASTING)
    if alarm.reopened_at and lasted.update(reopened_at=None) and cause.kind.told:
        _tell([(alarm, cause)])


def _open(cause: Cause) -> Alarm | None:
    agency_id, code, key = cause.identity
    same = Alarm.objects.filter(agency=agency_id, code=code, key=key)
    if last := same.order_by("pk").last():
        if last.cleared_at is None:
            return None
        since = timezone.now() - last.cleared_at
        if last.past and since < _SEEN_FOR:
            return None
        if since < _FLAPPING:
            same.filter(pk=last.pk).update(
                cleared_at=None,
                text=cause.text,
                past=cause.past,
                reopened_at=timezone.now(),
                **UNSEEN,
            )
            fallback.say_whether_cleared(last)
            return None
    fields = {
        "text": cause.text,
        "advice": cause.kind.advice,
        "about_sending": cause.kind.about_sending,
        "past": cause.past,
        "notification": cause.notification,
    }
    alarm, new = Alarm.objects.get_or_create(
        agency_id=agency_id, code=code, key=key, cleared_at=None, defaults=fields
    )
    return alarm if new else None


def _tell(raised: list[tuple[Alarm, Cause]]) -> None:
    alarms, about = [alarm for alarm, _ in raised], raised[0][1].notification
    for _, cause in raised:
        if cause.notification:
            cause.notification.record("alarm", cause.text)
    wakes = any(cause.kind.wakes and not _can_wait(cause.notification) for _, cause in raised)
    notice = fallback.tell(
        alarms[0].agency,
        fallback.words_for(alarms),
        ["sms", "voice", "email"] if wakes else ["sms", "email"],
        # A child waits for its parent's lock, which a large send can hold for long.
        about if about and about.kind == Kind.PAGE else None,
    )
    Alarm.objects.filter(pk__in=[alarm.pk for alarm in alarms]).update(notice=notice)


def _can_wait(about: Notification | None) -> bool:
    if about is None or about.kind == Kind.PAGE:
        return False
    return about.priority >= Priority.ALL_CLEAR or about.channels == ["email"]


@transaction.atomic
def clear(alarm: Alarm) -> None:
    alarm.cleared_at = timezone.now()
    if standing().filter(pk=alarm.pk).update(cleared_at=alarm.cleared_at) and not alarm.past:
        fallback.say_whether_cleared(alarm)


def acknowledge(alarm: Alarm, by: Membership) -> None:
    """It stops sounding. One that is past is cleared; any other stands as long as its cause."""
    by.require(Role.DISPATCHER)
    unseen = Alarm.objects.filter(pk=alarm.pk, acknowledged_at=None)
    unseen.update(acknowledged_at=timezone.now(), acknowledged_by=str(by)[:300])
    if alarm.past:
        clear(alarm)
    alarm.refresh_from_db()
