"""What a dispatcher does about replies: answer, assign, close."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Channel, Membership, OptOut, Role
from notifications.channels.routes import is_configured, scope_of, settings_for
from notifications.content.wording import phrase
from notifications.inbox import items
from notifications.models import Notification, Priority, Reply

MAX_ANSWER = 480


def answers_reference(reply: Reply) -> str:
    return f"reply:{reply.pk}"


@transaction.atomic
def answer(rows: QuerySet[Reply], by: Membership, text: str) -> Notification:
    """`rows` are from one sender, as they are for all that follows."""
    by.require(Role.DISPATCHER)
    last = rows.select_related("agency", "notification").latest("pk")
    if not 0 < len(text.strip()) <= MAX_ANSWER:
        raise ValidationError({"text": f"Write an answer of up to {MAX_ANSWER} characters."})
    channel = Channel.EMAIL if last.channel == Channel.EMAIL else Channel.SMS
    if not is_configured(channel):
        raise Conflict(f"No provider is set up for {channel}: set {settings_for(channel)}.")
    stops = OptOut.objects.filter(agency=by.agency, channel=channel, address=last.sender)
    if stops.filter(created_at__gte=last.received_at).exists():
        raise Conflict("They have since asked for no more messages. Call them instead.")
    words = f"{by.agency.name}: {text.strip()}"
    if channel == Channel.EMAIL:
        words += "\n\n" + phrase("email_unread", last.contact.language if last.contact else "en")
    sent = items.write_back(last, words, answers_reference(last), Priority.DIRECT)
    sent.created_by = by.user
    sent.save(update_fields=["created_by"])
    _attend(rows, by, f"Answered {last.sender}: {text.strip()}")
    return sent


@transaction.atomic
def assign(rows: QuerySet[Reply], by: Membership, to: str) -> None:
    """To a unit, a team or a person, in the dispatcher's words. It stays open."""
    by.require(Role.DISPATCHER)
    if not 0 < len(to.strip()) <= 200:
        raise ValidationError({"to": "Say whom it is assigned to, in up to 200 characters."})
    sender = rows.latest("pk").sender
    _attend(rows, by, f"Assigned {sender} to {to.strip()}.", assigned_to=to.strip())


@transaction.atomic
def close(rows: QuerySet[Reply], by: Membership, note: str = "") -> None:
    by.require(Role.DISPATCHER)
    if len(note) > 1000:
        raise ValidationError({"note": "The limit is 1,000 characters."})
    rows = rows.filter(handled_at=None)
    if last := rows.order_by("pk").last():
        closed = {"handled_at": timezone.now(), "handled_by": str(by)[:300], "note": note}
        _attend(rows, by, f"Closed the reply from {last.sender}. {note}".strip(), **closed)


@transaction.atomic
def reopen(rows: QuerySet[Reply], by: Membership) -> None:
    by.require(Role.DISPATCHER)
    words = f"Reopened the reply from {rows.latest('pk').sender}."
    _attend(rows, by, words, handled_at=None, handled_by="", note="")


@transaction.atomic
def stop_texts(rows: QuerySet[Reply], by: Membership) -> None:
    """For a stop in words that we did not know. It covers the number that they wrote to."""
    by.require(Role.DISPATCHER)
    last = rows.latest("pk")
    if last.channel != Channel.SMS:
        raise Conflict("This did not come by text.")
    why = {"reason": f"Replied “{last.body[:100]}”.", "source": OptOut.Source.REPLY}
    OptOut.objects.get_or_create(
        agency=by.agency,
        channel=Channel.SMS,
        address=last.sender,
        sender=last.to,
        defaults=why | {"scope": scope_of(last.to)},
    )
    close(rows, by, "Opted out of texts.")


def close_all(rows: QuerySet[Reply], by: Membership) -> int:
    """Many senders' at once. Nothing from anyone who has asked for help is closed this way."""
    by.require(Role.DISPATCHER)
    pleading = items.open_items(by.agency).filter(kind=Reply.Kind.HELP).values("sender")
    others = rows.filter(handled_at=None).exclude(sender__in=pleading)
    return others.update(handled_at=timezone.now(), handled_by=str(by)[:300])


def _attend(rows: QuerySet[Reply], by: Membership, words: str, **changes: Any) -> None:
    chosen = list(rows.select_related("notification").defer("notification__to").order_by("pk"))
    same = Reply.objects.filter(pk__in=[reply.pk for reply in chosen])
    same.filter(attended_at=None).update(attended_at=timezone.now())
    if changes:
        same.update(**changes)
    for about, contact_id in {one.notification: one.contact_id for one in chosen}.items():
        if about:
            about.record("inbox", words, by, contact_id)
