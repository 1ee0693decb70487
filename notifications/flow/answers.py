"""An answer to a page, however it came: by text, key, link, console or radio."""

from collections import Counter
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Channel, Contact, Membership, Point, Role
from notifications.channels.routes import is_configured
from notifications.content.purposes import purpose_of
from notifications.content.wording import gist
from notifications.flow import escalation, lifecycle
from notifications.flow.direct import send_direct
from notifications.flow.stopping import stop
from notifications.models import (
    Answer,
    Delivery,
    Kind,
    Lane,
    Notification,
    Recipient,
    Reply,
    Result,
    State,
    Status,
)
from notifications.outbox.nudge import nudge
from notifications.outbox.recorder import Recorder


def answer_delivery(
    delivery: Delivery, answer: str, how: str, typed: str = "", eta: datetime | None = None
) -> str:
    """The answer counts for everyone who was paged at this address."""
    sharers = delivery.notification.deliveries.filter(
        address=delivery.address, extension=delivery.extension
    ).exclude(status="standby")
    ids = list(dict.fromkeys(sharers.order_by("pk").values_list("contact", flat=True)))
    text_to = delivery.address if typed else ""
    return _take(delivery.notification, ids, answer, how, text_to=text_to, typed=typed, eta=eta)


@transaction.atomic
def record_answer(
    page: Notification, contact: Contact, answer: str, via: str, by: Membership
) -> str:
    """An answer given by radio or phone, or by a signed-in user for themselves."""
    if by.contact_id != contact.pk:
        by.require(Role.DISPATCHER)
    if page.kind != Kind.PAGE:
        raise Conflict(f"{page} is not a page, so it takes no answer.")
    secondhand = by.contact_id != contact.pk
    if purpose_of(page).needs_code and secondhand and not purpose_of(page).may_be_relayed:
        raise Conflict("Only the person who was asked can give this answer.")
    if purpose_of(page).needs_code and secondhand and not via:
        raise ValidationError({"via": "Say how they told you, such as by radio."})
    if purpose_of(page).needs_code and answer not in (Answer.ACKNOWLEDGED, Answer.DECLINED):
        raise ValidationError({"answer": "This takes only acknowledged or declined."})
    page.lock()
    if not page.recipients.filter(contact=contact).exists():
        if purpose_of(page).needs_code:
            raise ValidationError({"contact": f"{contact} was not asked."})
        by.require(Role.DISPATCHER)
        # Someone who heard of it another way may take it.
        page.recipients.create(contact=contact, name=str(contact), step=page.step)
        page.tally = dict(Counter(page.tally) + Counter(pending=1))
        page.save()
    return _take(page, [contact.pk], answer, f"by {via or 'radio'}", by)


@transaction.atomic
def escalate_now(page: Notification, by: Membership, step: int | None = None) -> None:
    """With `step`, only from that one, so that a double click passes over nobody."""
    by.require(Role.DISPATCHER)
    page.lock()
    if page.kind != Kind.PAGE or page.state != State.ACTIVE:
        raise Conflict(f"{page} is not a page that is still escalating.")
    if step not in (None, page.step):
        raise Conflict("It has already gone on to another step.")
    escalation.escalate(page, f"{by} would not wait.")
    lifecycle.review(page)


@transaction.atomic
def _take(
    page: Notification,
    contact_ids: list[Any],
    answer: str,
    how: str,
    by: Any = "",
    text_to: str = "",
    typed: str = "",
    eta: datetime | None = None,
) -> str:
    """Returns the words that confirm it, having also queued them as a text."""
    page.lock()
    found = {r.contact_id: r for r in page.recipients.filter(contact__in=contact_ids)}
    recipients = [found[pk] for pk in contact_ids]
    first = recipients[0]
    if not first.answer or answer == Answer.DECLINED:
        _close_unclear_replies(page, contact_ids, answer, by or first.name)
    _note(page, recipients, answer, eta)
    page.record("answer", f"{first.name}: {_standing(page, first)}, {how}.", by, first.contact_id)
    words = _decide(page, first, answer)
    lifecycle.review(page)
    words = purpose_of(page).answered(page, first, by, typed) or words
    if (number := text_to or _mobile(first)) and is_configured(Channel.SMS):
        send_direct(page.agency, Channel.SMS, number, words, about=page)
    return words


def _close_unclear_replies(
    page: Notification, contact_ids: list[Any], answer: str, by: Any
) -> None:
    theirs = page.replies.filter(contact__in=contact_ids, handled_at=None)
    theirs.exclude(kind=Reply.Kind.HELP).update(
        handled_at=timezone.now(), handled_by=str(by)[:300], note=f"Answered: {answer}."
    )


def _standing(page: Notification, recipient: Recipient) -> str:
    eta = recipient.eta and recipient.eta.astimezone(page.agency.zone)
    return f"{recipient.answer}, ETA {eta:%H:%M}" if eta else recipient.answer


def _note(
    page: Notification, recipients: list[Recipient], answer: str, eta: datetime | None
) -> None:
    tally = Counter(page.tally)
    for recipient in recipients:
        tally[recipient.outcome] -= 1
        declined = answer == Answer.DECLINED
        recipient.answer, recipient.outcome = answer, "delivered" if declined else "confirmed"
        tally[recipient.outcome] += 1
        coming = answer in (Answer.ACKNOWLEDGED, Answer.RESPONDING)
        recipient.eta = (eta or recipient.eta) if coming else None
        recipient.save(update_fields=["answer", "outcome", "eta"])
    page.tally = dict(tally)
    Recorder(page).apply([])  # Withdraws whatever is still queued for them.


def _decide(page: Notification, recipient: Recipient, answer: str) -> str:
    name = f'Page {page.code} ("{gist(page.text)}")'
    if page.state == State.CANCELLED:
        return f"{name} was cancelled. There is nothing to do."
    # A page that was taken cannot be cancelled, and handing it back would spread it again.
    if page.state == State.ACKNOWLEDGED and page.corrections.exists():
        return f"{name} was followed by a correction. Please go by that."
    if page.state == State.EXPIRED:
        return f"{name} has expired. Your answer is on the record; please call the dispatcher."
    if page.need == Notification.Need.ALL:
        _close_roll_call(page)
        return f"{name}: you are down as {_standing(page, recipient)}."
    taken = page.state == State.ACKNOWLEDGED
    if taken and page.acknowledged_by_id != recipient.contact_id:
        when = timezone.localtime(page.acknowledged_at, page.agency.zone)
        taker = page.acknowledged_by or "someone else"
        news = f"{name} was taken by {taker} at {when:%H:%M} ({page.answer})."
        return f"{news} You are down as {_standing(page, recipient)}."
    if answer == Answer.DECLINED and not purpose_of(page).decline_ends:
        if taken:
            _hand_back(page)
        else:
            escalation.after_decline(page, recipient.step)
        return f"{name}: you have declined. We will find someone else."
    page.answer, page.eta = answer, recipient.eta
    if not taken:
        _acknowledge(page, recipient)
    return f"{name} is yours: you are down as {_standing(page, recipient)}."


def _acknowledge(page: Notification, recipient: Recipient) -> None:
    page.acknowledged_by = Contact.objects.filter(pk=recipient.contact_id or 0).first()
    page.acknowledged_at = timezone.now()
    stop(page, State.ACKNOWLEDGED)
    if page.need == Notification.Need.ALL:
        page.record("acknowledged", "Everyone has answered.")
    else:
        page.record("acknowledged", f"Taken by {recipient.name}.", contact_id=recipient.contact_id)


def _close_roll_call(page: Notification) -> None:
    everyone = list(page.recipients.all())
    willing = [one for one in everyone if one.answer != Answer.DECLINED]
    if page.state != State.ACKNOWLEDGED and willing and all(one.answer for one in everyone):
        page.answer = willing[-1].answer
        _acknowledge(page, willing[-1])


def _hand_back(page: Notification) -> None:
    page.move_to(State.ACTIVE)
    page.acknowledged_by, page.acknowledged_at, page.answer, page.eta = None, None, "", None
    if page.expires_at <= timezone.now():
        page.step = len(page.steps) - 1
    # Those whom it had yet to reach when it was taken are paged after all.
    silent = page.recipients.filter(answer="").values("contact")
    withdrawn = page.deliveries.filter(result=Result.UNSENT, sent_at=None, contact__in=silent)
    if withdrawn.update(status=Status.QUEUED, result=""):
        Recorder(page).recount([])
        nudge(page.lane)
    escalation.escalate(page, "It was handed back.")


def _mobile(recipient: Recipient) -> str:
    mobiles = Point.objects.dialable().filter(
        contact=recipient.contact_id or 0, channel=Channel.SMS
    )
    usable = mobiles.with_opt_outs(Lane.PAGE).filter(opted_out=False)  # type: ignore[misc]
    return usable.values_list("address", flat=True).first() or ""
