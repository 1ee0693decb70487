"""Acting on a text."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from directory.models import Channel, Point
from notifications.answers import answer_delivery
from notifications.channels.jobs import News, Report
from notifications.direct import send_direct
from notifications.models import Delivery, Kind, Notification, Reply
from notifications.outbox.settle import settle
from notifications.purposes import purpose_of
from notifications.replies import keywords
from notifications.replies.inbox import Inbox
from notifications.replies.reading import (
    ACKNOWLEDGED,
    ANSWERS,
    AUTOMATIC,
    DECLINED,
    HELP,
    OPT_IN,
    OPT_OUT,
    Reading,
    read,
)
from notifications.wording import gist

# An automatic responder that we fail to recognise must not keep a conversation going.
_MOST_QUESTIONS, _QUESTION_WINDOW = 5, timedelta(minutes=10)
_PAGES_LISTED = 5


@transaction.atomic
def receive(provider_id: str, sender: str, body: str, received_at: datetime | None = None) -> None:
    """Hearing the same message twice does nothing more."""
    reading, at = read(body), received_at or timezone.now()
    inbox = Inbox(sender, at)
    points = Point.objects.filter(address=sender).values_list("contact__agency", flat=True)
    reply, new = Reply.objects.get_or_create(
        provider_id=provider_id,
        defaults={
            "agency_id": inbox.latest.notification.agency_id if inbox.latest else points.first(),
            "sender": sender,
            "body": body,
            "received_at": at,
            "read_as": reading.meaning,
        },
    )
    if not new:
        return
    if reading.opts_in:
        keywords.opt_in(reply)
    named = inbox.named_by(reading)
    about = named or inbox.open or ([inbox.latest] if inbox.latest else [])
    for row in about:
        text = f"Reply from {sender}, read as {reading.meaning}: “{body}”"
        row.notification.record("reply", text, contact_id=row.contact_id)
    if reading.meaning == OPT_OUT:
        keywords.opt_out(reply, inbox.open)
    elif reading.meaning not in (AUTOMATIC, HELP, OPT_IN):
        _act(inbox, reading, named)


def _act(inbox: Inbox, reading: Reading, named: list[Delivery]) -> None:
    if named:
        _apply(inbox, reading, named)
    elif reading.quote:
        # A reaction to one of our confirmations answers nothing.
        if inbox.open and reading.meaning in ANSWERS:
            _ask(inbox, "Which page?", inbox.open)
    elif reading.names_a_page and inbox.pages:
        _ask(inbox, "No page to this phone has that code.", inbox.open)
    elif inbox.open:
        _answer_open_page(inbox, reading)
    elif row := inbox.latest_fresh:
        _answer_latest(inbox, reading, row)


def _answer_open_page(inbox: Inbox, reading: Reading) -> None:
    rivals = inbox.rivals(reading)
    if len(inbox.open) == 1 and not rivals:
        _apply_without_code(inbox, reading, inbox.open[0])
        return
    if reading.meaning == ACKNOWLEDGED:
        _apply(inbox, reading, [row for row in rivals[-1:] if row not in inbox.pages])
    opening = "Which page?" if len(inbox.open) > 1 else "This page still needs an answer."
    _ask(inbox, opening, inbox.open)


def _answer_latest(inbox: Inbox, reading: Reading, row: Delivery) -> None:
    # Whoever backs out must not be left holding a page because a later message came.
    if reading.meaning == DECLINED and inbox.held and inbox.held != [row]:
        _ask(inbox, "To hand back a page, include its code.", inbox.held)
        return
    # "Ok, thanks" after our confirmation is only good manners.
    so_far = inbox.answer_to(row)
    if reading.meaning in ANSWERS and not (so_far and reading.meaning in (so_far, ACKNOWLEDGED)):
        _apply_without_code(inbox, reading, row)


def _apply_without_code(inbox: Inbox, reading: Reading, row: Delivery) -> None:
    # "Approved" is as good as a code on a request, and was not meant for any other page.
    if row in inbox.pages and purpose_of(row.notification).needs_code != reading.decides:
        _ask(inbox, "Please include the code.", [row])
    else:
        _apply(inbox, reading, [row])


def _apply(inbox: Inbox, reading: Reading, rows: list[Delivery]) -> None:
    pages = [row for row in rows if row.notification.kind == Kind.PAGE]
    # "ACK 1234 NO 5678" reads as one meaning, and would be wrong for one of them.
    mixed = len(pages) > 1 and reading.meaning == DECLINED
    if mixed or reading.meaning not in ANSWERS or not all(_fits(reading, row) for row in pages):
        if waiting := [row for row in pages if row in inbox.open or row in inbox.held]:
            _ask(inbox, "We could not tell if that is a yes.", waiting)
        return
    for row in rows:
        if row in pages:
            answer_delivery(row, reading.meaning, "by text", reading.typed)
        elif reading.meaning != DECLINED:
            settle([Report(row.pk, News.CONFIRMED)])


def _fits(reading: Reading, row: Delivery) -> bool:
    """Neither "4821 monitoring" nor "ACK 4821, hold on" approves a call-out."""
    decisive = reading.plain or reading.meaning == DECLINED
    return decisive or not purpose_of(row.notification).needs_code


def _ask(inbox: Inbox, opening: str, rows: list[Delivery]) -> None:
    asked = Delivery.objects.filter(
        address=inbox.number,
        notification__reference="question",
        due_at__gt=timezone.now() - _QUESTION_WINDOW,
    )
    if not inbox.pages or asked.count() >= _MOST_QUESTIONS:
        return
    pages: list[Notification] = [row.notification for row in rows[-_PAGES_LISTED:]]
    lines = [
        f'Reply ACK {page.code} or NO {page.code} for "{gist(page.text)}"'
        + (" (drill)" if page.mode == "drill" else "")
        for page in pages
    ]
    # It is labelled as a drill only if every page in it is one.
    about = min(pages or [inbox.pages[-1].notification], key=lambda page: page.mode == "drill")
    text = "\n".join([opening, *lines])
    send_direct(about.agency, Channel.SMS, inbox.number, text, about=about, reference="question")
