"""What people say about their points, and what that does to the directory."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet, Subquery
from django.utils import timezone

from directory.models import Channel, Point
from notifications.campaigns.models import Question
from notifications.channels.errors import explain
from notifications.models import Answer, Delivery, Kind, Notification, Reply, Result
from notifications.models import State as NotificationState
from notifications.replies.reading import read

PURPOSE = "confirm-details"
# A reply is read for this long after it came, in case the workers were down.
_CATCH_UP = timedelta(days=1)
_SENT = (NotificationState.ACTIVE, NotificationState.COMPLETED, NotificationState.CANCELLED)
State = Question.State


def questions_of(row: Delivery) -> QuerySet[Question]:
    return Question.objects.filter(
        notification=row.notification_id, address=row.address, extension=row.extension
    )


@transaction.atomic
def answer(row: Delivery, right: bool, how: str, at: datetime | None = None) -> None:
    """A "wrong" is only recorded: one stray key must not take someone off the list."""
    at = at or timezone.now()
    if at >= row.notification.expires_at:
        return
    state = State.CONFIRMED if right else State.WRONG
    questions = questions_of(row).exclude(answered_at__gt=at)
    if right:
        confirm_points(questions.exclude(state=state))
    questions.update(state=state, note=how, answered_at=at)


def confirm_points(questions: Iterable[Question]) -> None:
    """By address, so that a point edited since we asked is not taken as confirmed."""
    for one in questions:
        for point in Point.objects.filter(
            contact=one.contact_id,
            channel=one.channel,
            address=one.address,
            extension=one.extension,
        ):
            point.confirmed_at, point.problem = timezone.now(), ""
            point.save(update_fields=["confirmed_at", "problem"])


def hear(row: Delivery) -> None:
    """A delivery has news. Keys and texts are read elsewhere: a text is credited to any line."""
    if row.result == Result.CONFIRMED and row.channel == Channel.EMAIL:
        answer(row, True, "By the link in the email.")
        return
    unanswered = questions_of(row).filter(answered_at=None)
    if row.result == Result.FAILED:
        reason = explain(row.error)
        unanswered.update(state=State.FAILED, note=f"{reason[:1].upper()}{reason[1:]}.")
    elif row.result == Result.UNSENT and row.attempt == 1:
        unanswered.update(state=State.SKIPPED, note="Stopped before it was sent.")
    elif row.result in (Result.VOICEMAIL, Result.DELIVERED):
        unanswered.update(state=State.WAITING, note=f"{Result(row.result).label}.")


def read_replies() -> None:
    """A reply answers a campaign when ours was the last text that the phone had been sent."""
    now = timezone.now()
    # Naming the states lets the index on state and expiry serve.
    live = Notification.objects.filter(state__in=_SENT, expires_at__gt=now, purpose=PURPOSE)
    if not live.exists():
        return
    asked = Question.objects.filter(
        address=OuterRef("sender"), channel=Channel.SMS, notification__in=live
    ).exclude(answered_at__gte=OuterRef("received_at"))
    replies = Reply.objects.filter(received_at__gt=now - _CATCH_UP, read_as__in=Answer.values)
    texts = Delivery.objects.filter(
        address=OuterRef("sender"),
        channel=Channel.SMS,
        # Twilio stamps a reply to the second only.
        sent_at__lte=OuterRef("received_at") + timedelta(seconds=1),
    ).exclude(notification__kind=Kind.DIRECT)
    last = texts.order_by("-sent_at", "-pk")[:1]
    ours = replies.annotate(
        text=Subquery(last.values("pk")), purpose=Subquery(last.values("notification__purpose"))
    ).filter(Exists(asked), purpose=PURPOSE)
    for text, meaning, at, body in ours.order_by("received_at", "pk").values_list(
        "text", "read_as", "received_at", "body"
    ):
        # "NO 4821" declines an earlier page, and says nothing against the number.
        if meaning != Answer.DECLINED or not read(body).numbers:
            answer(Delivery.objects.get(pk=text), meaning != Answer.DECLINED, "By text.", at)
