"""Matching a text to what it answers."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from directory.models import Channel, Point
from notifications.answers import answer_delivery
from notifications.channels.jobs import News, Report
from notifications.codes import LATE_REPLIES
from notifications.direct import send_direct
from notifications.models import Delivery, Kind, Notification, Recipient, Reply
from notifications.outbox.settle import settle
from notifications.purposes import purpose_of
from notifications.replies import keywords
from notifications.replies.reading import (
    ANSWERS,
    AUTOMATIC,
    DECLINED,
    HELP,
    OPT_IN,
    OPT_OUT,
    Reading,
    read,
    words_of,
)
from notifications.wording import gist, sms_text

# Without a code, a reply can be about a closed page only while that page is fresh.
_FRESH = timedelta(hours=12)
# An automatic responder that we fail to recognise must not keep a conversation going.
_MOST_QUESTIONS, _QUESTION_WINDOW = 5, timedelta(minutes=10)
_PAGES_LISTED = 5


@transaction.atomic
def receive(provider_id: str, sender: str, body: str, received_at: datetime | None = None) -> None:
    """Hearing the same message twice does nothing more."""
    reading, at = read(body), received_at or timezone.now()
    inbox = _Inbox(sender, at)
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


class _Inbox:
    """What this phone had been sent when it replied. Only a phone that was paged can answer."""

    def __init__(self, number: str, at: datetime) -> None:
        self.number, self.at = number, at
        # Twilio stamps a message to the second only.
        sent = Delivery.objects.filter(
            address=number,
            extension="",
            sent_at__range=(at - LATE_REPLIES, at + timedelta(seconds=1)),
        ).exclude(notification__kind=Kind.DIRECT)
        rows = sent.select_related("notification__agency").defer("notification__to")
        newest_first = list(rows.order_by("-sent_at", "-pk"))
        self.latest = newest_first[0] if newest_first else None
        one_each: dict[int, Delivery] = {}
        for row in sorted(newest_first, key=lambda row: row.channel != Channel.SMS):
            one_each.setdefault(row.notification_id, row)
        self.sent = [one_each[pk] for pk in sorted(one_each)]
        self.pages = [row for row in self.sent if row.notification.kind == Kind.PAGE]
        self.open = [
            row for row in self.pages if row.notification.is_sending(at) and not self.answer_to(row)
        ]

    def answer_to(self, row: Delivery) -> str:
        theirs = Recipient.objects.filter(notification=row.notification_id, contact=row.contact_id)
        return theirs.values_list("answer", flat=True).first() or ""

    def named_by(self, reading: Reading) -> list[Delivery]:
        if reading.numbers or not reading.quote:
            return [row for row in self.pages if row.notification.code in reading.numbers]
        # A long message is quoted cut short, perhaps in the middle of a word.
        start = reading.quote.rpartition(" ")[0] or reading.quote
        quoted = [
            row
            for row in self.sent
            if words_of(sms_text(row.notification, row.language)).startswith(start)
        ]
        return quoted if len(quoted) == 1 else []


def _act(inbox: _Inbox, reading: Reading, named: list[Delivery]) -> None:
    if named:
        _apply(inbox, reading, named)
    elif reading.quote:
        # A reaction to one of our confirmations answers nothing.
        if inbox.open and reading.meaning in ANSWERS:
            _ask(inbox, "Which page?", inbox.open)
    elif reading.names_a_page:
        _ask(inbox, "No page to this phone has that code.", inbox.open)
    elif len(inbox.open) > 1:
        _ask(inbox, "Which page?", inbox.open)
    elif inbox.open:
        _apply_without_code(inbox, reading, inbox.open[0])
    elif (row := inbox.latest) and row.sent_at and inbox.at - row.sent_at < _FRESH:
        # "Ok, thanks" after our confirmation is only good manners.
        so_far = inbox.answer_to(row)
        if reading.meaning in ANSWERS and not (so_far and reading.meaning in (so_far, ANSWERS[0])):
            _apply_without_code(inbox, reading, row)


def _apply_without_code(inbox: _Inbox, reading: Reading, row: Delivery) -> None:
    if purpose_of(row.notification).needs_code and not reading.decides:
        _ask(inbox, "Please include the code.", [row])
    else:
        _apply(inbox, reading, [row])


def _apply(inbox: _Inbox, reading: Reading, rows: list[Delivery]) -> None:
    pages = [row for row in rows if row.notification.kind == Kind.PAGE]
    # "ACK 1234 NO 5678" reads as one meaning, and would be wrong for one of them.
    if reading.meaning not in ANSWERS or (len(pages) > 1 and reading.meaning == DECLINED):
        if still_open := [row for row in pages if row in inbox.open]:
            _ask(inbox, "We could not tell if that is a yes.", still_open)
        return
    for row in rows:
        if row in pages:
            answer_delivery(row, reading.meaning, "by text", text_to=inbox.number)
        elif reading.meaning != DECLINED:
            settle([Report(row.pk, News.CONFIRMED)])


def _ask(inbox: _Inbox, opening: str, rows: list[Delivery]) -> None:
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
