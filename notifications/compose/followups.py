"""After a send: a correction to those who got it, or another try for those who did not."""

from datetime import datetime, timedelta
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from directory.base.locks import long_write
from directory.models import Membership, Role
from notifications.audience.recipients import MAX_SMS_TEXT
from notifications.audience.told import MAY_HAVE_ARRIVED, count_told, find_told
from notifications.audience.widening import find_earlier
from notifications.compose.drafts import DEFAULT_EXPIRY, Draft, build
from notifications.compose.preview import describe
from notifications.compose.sending import prepare, send
from notifications.content.sentences import each_sentence, whole_sentences
from notifications.content.wording import PHRASES, phrase, text_in
from notifications.flow import lifecycle, storing
from notifications.models import Delivery, Kind, Notification, Priority, State
from notifications.models.thread import Thread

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
    """Stop a message, and write to exactly the addresses that it may have reached.

    The first message takes its updates with it, and so does any all-clear. It needs no approval:
    a false alarm cannot wait for one.
    """
    if by:
        by.require(Role.DISPATCHER)
    thread = Thread.locked(original)
    correction, sends = _correction(thread, original, by, kind, text, translations or {})
    was_latest = thread.message_of(sends[0]) == thread.latest
    _take_back([*sends, *_corrections_of(thread, sends)], by, "A correction follows.")
    correction.save()
    correction.record("created", f"Corrects {correction.corrects}: {correction.text}", by)
    if large := _is_large(sends):
        storing.find_later(correction, None)
    else:
        storing.store(correction, find_told(sends))
    lifecycle.release(correction)
    whom = "all who were sent it" if large else f"{correction.counts['recipients']:,} people"
    for one in sends:
        one.record("corrected", f"{correction} corrects this, to {whom}.", by)
    if kind == "retraction" and sends[0].corrects_id:
        _restore(thread, sends[0], correction)
    elif was_latest and thread.latest:
        _resume(thread, thread.latest, by)
    return correction


def preview_correction(
    original: Notification,
    kind: str = "retraction",
    text: str = "",
    translations: dict[str, str] | None = None,
) -> dict[str, Any]:
    thread = Thread(original)
    correction, sends = _correction(thread, original, None, kind, text, translations or {})
    survey, lines = count_told(sends)
    seen = describe(correction, survey, lines)
    if sends[0].update_of_id:
        seen["warnings"].append(f"This takes back only the update. {thread.first} still stands.")
    elif updates := sum(bool(one.update_of_id) for one in sends):
        seen["warnings"].append(f"This ends the first message and its updates, {updates} in all.")
    return seen


def _correction(
    thread: Thread,
    original: Notification,
    by: Membership | None,
    kind: str,
    text: str,
    translations: dict[str, str],
) -> tuple[Notification, list[Notification]]:
    """The unsaved correction, and the sends that it takes back."""
    if max(map(len, [text, *translations.values()])) > MAX_CORRECTION:
        raise ValidationError({"text": f"The limit is {MAX_CORRECTION:,} characters."})
    if kind == "all_clear" and thread.message_of(original).update_of_id:
        original = thread.first
    sends = thread.taken_back_with(original)
    went = Delivery.objects.filter(MAY_HAVE_ARRIVED, notification__in=sends)
    if not went.exists():
        raise Conflict(f"{original} has not gone to anybody. Cancel it instead.")
    texts = _texts(original, kind, text, translations)
    lifetime = max(original.expires_at - original.send_at, timedelta(seconds=DEFAULT_EXPIRY))
    every = {channel for one in sends for channel in one.channels}
    used = every if _is_large(sends) else went.values_list("channel", flat=True).distinct()
    correction = Notification(
        agency=original.agency,
        mode=original.mode,
        kind=Kind.CALLOUT if any(one.kind == Kind.CALLOUT for one in sends) else Kind.NOTICE,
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
    return correction, sends


def _is_large(sends: list[Notification]) -> bool:
    return any(one.kind == Kind.CALLOUT and storing.is_large(one) for one in sends)


def _corrections_of(thread: Thread, sends: list[Notification]) -> list[Notification]:
    """With their own resends and corrections. They would otherwise arrive after the newer word."""
    ids = {one.pk for one in sends}
    found = [one for one in thread.sends if thread.message_of(one).corrects_id in ids]
    return found + _corrections_of(thread, found) if found else []


def _take_back(sends: list[Notification], by: Membership | None, reason: str) -> None:
    now = timezone.now()
    for one in sends:
        lifecycle.supersede(one, by, reason)
        one.lifted_at = one.lifted_at or now
        one.save(update_fields=["lifted_at"])


def _restore(thread: Thread, mistaken: Notification, retraction: Notification) -> None:
    """An all-clear that was a mistake leaves the order standing again."""
    assert mistaken.corrects
    if any(one.corrects_id and mistaken.pk < one.pk for one in thread.sends if one.holds):
        return
    lifted = thread.taken_back_with(mistaken.corrects)
    for one in [one for one in lifted if one.lifted_at == lifted[0].lifted_at]:
        one.lifted_at = None
        one.save(update_fields=["lifted_at"])
        one.record("restored", f"It stands again, since {retraction} takes back {mistaken}.")


def _resume(thread: Thread, latest: Notification, by: Membership | None) -> None:
    """The update that stopped these words is taken back, so they go to whoever never had them."""
    sends = [one for one in thread.sends_of(latest) if one.holds]
    if not (thread.stands(timezone.now()) and any(one.superseded for one in sends)):
        return
    draft = _again(latest, by, {"recipients_of": [one.pk for one in sends]})
    found, untold = find_earlier(build(draft), sends)
    if untold:
        draft.found = found.only(np.arange(untold))
        latest.record("resent", f"{send(draft)} takes it up again for the {untold:,} not sent it.")


@long_write()
def lift(order: Notification, by: Membership) -> None:
    """End a thread without telling anyone."""
    by.require(Role.DISPATCHER)
    thread = Thread.locked(order)
    if order.kind != Kind.CALLOUT or not thread.stands(timezone.now()):
        raise Conflict(f"{thread.first} is not a call-out that stands.")
    _take_back(thread.warnings, by, "It was lifted.")
    for one in thread.warnings:
        one.record("lifted", "Lifted, with no message to anyone.", by)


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
    _refuse_if_outdated(Thread(original), original)
    draft = _again(original, by, {"unreached": original.pk})
    draft.channels = channels or draft.channels
    prepare(draft)
    with long_write():
        _refuse_if_outdated(Thread.locked(original), original)
        again = send(draft)
        people = "" if again.growing else f"{again.counts['recipients']:,} "
        original.record("resent", f"{again} tries the {people}unreached again.", by)
    return again


def _refuse_if_outdated(thread: Thread, one: Notification) -> None:
    if one.lifted_at:
        raise Conflict(f"{one} was corrected or lifted, so it must not be sent again.")
    if (
        one in thread.warnings
        and (latest := thread.latest)
        and latest.pk > thread.message_of(one).pk
    ):
        raise Conflict(f"{one} is out of date. Resend its update, {latest}, instead.")


def _again(original: Notification, by: Membership | None, to: dict[str, Any]) -> Draft:
    return Draft(
        original.agency,
        original.mode,
        original.text,
        original.channels,
        to,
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
        until_lifted=original.until_lifted,
        reference=original.reference,
        by=by,
        standing_approval=f"these people and words were cleared as {original}.",
        kind=original.kind,
        priority=original.priority,
        resend_of=original,
    )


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
