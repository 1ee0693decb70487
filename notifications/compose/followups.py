"""After a send: a correction to those who got it, or another try for those who did not."""

from datetime import datetime, timedelta
from operator import attrgetter

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from directory.base.locks import long_write
from directory.models import Membership, Role
from notifications.audience.recipients import MAX_SMS_TEXT
from notifications.audience.told import MAY_HAVE_ARRIVED, find_told
from notifications.compose.drafts import DEFAULT_EXPIRY, Draft
from notifications.compose.sending import prepare, send
from notifications.content.sentences import each_sentence, whole_sentences
from notifications.content.wording import PHRASES, phrase, text_in
from notifications.flow import lifecycle, storing
from notifications.models import Delivery, Kind, Notification, Priority, State
from notifications.models.notification import MOVES

CORRECTIONS = {"retraction": "disregard", "all_clear": "over"}
MAX_CORRECTION = MAX_SMS_TEXT - 30
_QUOTED = 150


@long_write()
def correct(
    original: Notification,
    by: Membership | None,
    kind: str = "retraction",
    text: str = "",
    translations: dict[str, str] | None = None,
) -> Notification:
    """Stop the original and its resends, and write to exactly the addresses that they went to.

    It needs no approval: a false alarm cannot wait for one.
    """
    if by:
        by.require(Role.DISPATCHER)
    if max(map(len, [text, *(translations or {}).values()])) > MAX_CORRECTION:
        raise ValidationError({"text": f"The limit is {MAX_CORRECTION:,} characters."})
    sends = original.all_sends()
    said_since = _corrections_of(sends)
    for one in sorted([*sends, *said_since], key=attrgetter("pk")):
        one.lock(barring_claims=True)
    rows = Delivery.objects.filter(notification__in=sends)
    went = rows.filter(MAY_HAVE_ARRIVED)
    if not went.exists():
        raise Conflict(f"{original} has not gone to anybody. Cancel it instead.")
    for one in (*sends, *said_since):
        if State.CANCELLED in MOVES.get(one.state, ()):
            lifecycle.cancel(one, by, "A correction follows.")
    texts = _texts(original, kind, text, translations or {})
    lifetime = max(original.expires_at - original.send_at, timedelta(seconds=DEFAULT_EXPIRY))
    large = original.kind == Kind.CALLOUT and any(map(storing.is_large, sends))
    every = {channel for one in sends for channel in one.channels}
    used = every if large else went.values_list("channel", flat=True).distinct()
    correction = Notification.objects.create(
        agency=original.agency,
        mode=original.mode,
        kind=Kind.CALLOUT if original.kind == Kind.CALLOUT else Kind.NOTICE,
        category=original.category,
        state=State.SCHEDULED,
        priority=_priority(original, kind),
        reference=original.reference,
        corrects=original,
        text=texts.pop("en"),
        translations=texts,
        channels=sorted(used),
        created_by=by.user if by else None,
        expires_at=timezone.now() + lifetime,
    )
    correction.record("created", f"Corrects {original}: {correction.text}", by)
    if large:
        storing.find_later(correction, None)
    else:
        storing.store(correction, find_told(sends))
    lifecycle.release(correction)
    whom = "all who were sent it" if large else f"{correction.counts['recipients']:,} people"
    for one in sends:
        one.record("corrected", f"{correction} corrects this, to {whom}.", by)
    return correction


def _corrections_of(sends: list[Notification]) -> list[Notification]:
    """With their own resends and corrections. They would otherwise arrive after the newer word."""
    first = Notification.objects.filter(corrects__in=sends).select_related("agency")
    found = [one for correction in first for one in (correction, *correction.later_sends())]
    return found + _corrections_of(found) if found else []


def _priority(original: Notification, kind: str) -> int:
    """Only taking back an emergency is as urgent as one."""
    urgency = (original.category == Notification.Category.EMERGENCY) + (kind == "retraction")
    return (Priority.ROUTINE, Priority.ALL_CLEAR, Priority.CORRECTION)[urgency]


def _texts(original: Notification, kind: str, text: str, given: dict[str, str]) -> dict[str, str]:
    if text:
        bodies = {"en": text} | given
    else:
        languages = ["en", *(code for code in original.translations if code in PHRASES)]
        bodies = {
            code: phrase(CORRECTIONS[kind], code, text=_opening(text_in(original, code)[0]))
            for code in languages
        }
    return {code: f"{phrase(kind, code)} {body}" for code, body in bodies.items()}


def _opening(text: str) -> str:
    """Enough of a message to know it by."""
    first = each_sentence(text)[0]
    return " ".join(whole_sentences(text, min(max(_QUOTED, len(first)), 2 * _QUOTED)).split())


def resend(
    original: Notification, by: Membership, channels: list[str] | None = None
) -> Notification:
    """The same words to the unreached alone, at their present points. Approval carries over."""
    if original.kind == Kind.PAGE or original.started_at is None or original.is_settling:
        raise Conflict(
            f"{original} cannot be resent: it is a page, has not begun, or is still settling."
        )
    if Notification.objects.filter(corrects__in=original.all_sends()).exists():
        raise Conflict(f"{original} was corrected, so it must not be sent again.")
    draft = prepare(
        Draft(
            original.agency,
            original.mode,
            original.text,
            channels or original.channels,
            {"unreached": original.pk},
            subject=original.subject,
            translations=original.translations,
            details=original.details,
            choices=original.choices,
            short_texts=original.short_texts,
            recording=original.recording,
            category=original.category,
            strategy=original.strategy,
            confirm_within=original.confirm_within,
            expires_in=int((original.expires_at - original.send_at).total_seconds()),
            reference=original.reference,
            by=by,
            standing_approval=f"these people and words were cleared as {original}.",
            kind=original.kind,
            priority=original.priority,
            resend_of=original,
        )
    )
    with transaction.atomic():
        again = send(draft)
        people = "" if again.growing else f"{again.counts['recipients']:,} "
        original.record("resent", f"{again} tries the {people}unreached again.", by)
    return again


@transaction.atomic
def move_expiry(
    notification: Notification,
    until: datetime,
    text: str,
    translations: dict[str, str],
    short_texts: dict[str, str] | None = None,
) -> None:
    """Those who have yet to be told get the new words, since the old may name the old time."""
    notification.lock()
    if notification.state == State.ACTIVE:
        notification.expires_at = until
        notification.text, notification.translations = text, translations
        notification.short_texts = short_texts or {}
        notification.save(update_fields=["expires_at", "text", "translations", "short_texts"])
        ends = until.astimezone(notification.agency.zone)
        notification.record("extended", f"It now lasts until {ends:%H:%M %Z}, and says: {text}")
