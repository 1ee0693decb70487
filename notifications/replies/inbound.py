"""Acting on a text."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from directory.models import Channel, Point
from notifications.channels.reports import Outcome, Report
from notifications.content.purposes import purpose_of
from notifications.content.wording import gist
from notifications.flow.answers import answer_delivery
from notifications.flow.direct import send_direct
from notifications.flow.results import apply_reports
from notifications.models import Delivery, Kind, Notification, Reply, Status
from notifications.outbox.retry_policy import GOOD
from notifications.replies import keywords
from notifications.replies.history import PhoneHistory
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

# An automatic responder that we fail to recognize must not keep a conversation going.
_MOST_QUESTIONS, _QUESTION_WINDOW = 5, timedelta(minutes=10)
_PAGES_LISTED = 5


@transaction.atomic
def receive(
    provider_id: str, sender: str, body: str, received_at: datetime | None = None, to: str = ""
) -> None:
    """Hearing the same message twice does nothing more."""
    reading, at = read(body), received_at or timezone.now()
    history = PhoneHistory(sender, at, just_now=received_at is None)
    latest = history.latest_fresh and history.latest_fresh.notification
    if reading.to_a_page and (history.open or (latest and latest.is_urgent)):
        reading = reading.to_a_page
    points = Point.objects.filter(address=sender).values_list("contact__agency", flat=True)
    reply, new = Reply.objects.get_or_create(
        provider_id=provider_id,
        defaults={
            "agency_id": history.latest.notification.agency_id
            if history.latest
            else points.first(),
            "sender": sender,
            "to": to[:40],
            "body": body,
            "received_at": at,
            "read_as": reading.meaning,
        },
    )
    if not new:
        return
    if reading.meaning == OPT_IN:
        keywords.opt_in(reply)
    elif reading.opts_in:
        keywords.said_yes(reply, history.open or history.pages[-1:])
    named = history.named_by(reading)
    about = named or history.open or ([history.latest] if history.latest else [])
    for row in about:
        text = f"Reply from {sender}, read as {reading.meaning}: “{body}”"
        row.notification.record("reply", text, contact_id=row.contact_id)
    if reading.meaning == OPT_OUT:
        keywords.opt_out(reply, history.open)
    elif reading.meaning not in (AUTOMATIC, HELP, OPT_IN):
        _act(history, reading, named)


def _act(history: PhoneHistory, reading: Reading, named: list[Delivery]) -> None:
    if named:
        _apply(history, reading, named)
    elif reading.quote:
        # A reaction to one of our confirmations answers nothing.
        if history.open and reading.meaning in ANSWERS:
            _ask(history, "Which page?", history.open)
    elif reading.names_a_page and history.pages:
        _ask(history, "No page to this phone has that code.", history.open)
    elif history.open:
        _answer_open_page(history, reading)
    elif row := history.latest_fresh:
        _answer_latest(history, reading, row)


def _answer_open_page(history: PhoneHistory, reading: Reading) -> None:
    rivals = history.rivals(reading)
    if len(history.open) == 1 and not rivals:
        _apply_without_code(history, reading, history.open[0])
        return
    if reading.meaning == ACKNOWLEDGED:
        _apply(history, reading, [row for row in rivals[-1:] if row not in history.pages])
    opening = "Which page?" if len(history.open) > 1 else "This page still needs an answer."
    _ask(history, opening, history.open)


def _answer_latest(history: PhoneHistory, reading: Reading, row: Delivery) -> None:
    # Whoever backs out must not be left holding a page because a later message came.
    if reading.meaning == DECLINED and history.held and history.held != [row]:
        _ask(history, "To hand back a page, include its code.", history.held)
        return
    # "Ok, thanks" after our confirmation is only good manners.
    so_far = history.answer_to(row)
    if reading.meaning in ANSWERS and not (so_far and reading.meaning in (so_far, ACKNOWLEDGED)):
        _apply_without_code(history, reading, row)


def _apply_without_code(history: PhoneHistory, reading: Reading, row: Delivery) -> None:
    # "Approved" is as good as a code on a request, and was not meant for any other page.
    if row in history.pages and purpose_of(row.notification).needs_code != reading.decides:
        _ask(history, "Please include the code.", [row])
    else:
        _apply(history, reading, [row])


def _apply(history: PhoneHistory, reading: Reading, rows: list[Delivery]) -> None:
    pages = [row for row in rows if row.notification.kind == Kind.PAGE]
    # "ACK 1234 NO 5678" reads as one meaning, and would be wrong for one of them.
    mixed = len(pages) > 1 and reading.meaning == DECLINED
    if mixed or reading.meaning not in ANSWERS or not all(_fits(reading, row) for row in pages):
        if waiting := [row for row in pages if row in history.open or row in history.held]:
            _ask(history, "We could not tell if that is a yes.", waiting)
        return
    for row in rows:
        if row in pages:
            answer_delivery(row, reading.meaning, "by text", reading.typed)
        elif reading.meaning != DECLINED and _may_have_arrived(row):
            apply_reports([Report(row.pk, Outcome.CONFIRMED)])


def _may_have_arrived(row: Delivery) -> bool:
    """An "ok" about something else must not stand in for a message that they never got."""
    return row.result in GOOD or row.status == Status.ACCEPTED


def _fits(reading: Reading, row: Delivery) -> bool:
    """Neither "4821 monitoring" nor "ACK 4821, hold on" approves a call-out."""
    decisive = reading.plain or reading.meaning == DECLINED
    return decisive or not purpose_of(row.notification).needs_code


def _ask(history: PhoneHistory, opening: str, rows: list[Delivery]) -> None:
    asked = Delivery.objects.filter(
        address=history.number,
        notification__reference="question",
        due_at__gt=timezone.now() - _QUESTION_WINDOW,
    )
    if not history.pages or asked.count() >= _MOST_QUESTIONS:
        return
    pages: list[Notification] = [row.notification for row in rows[-_PAGES_LISTED:]]
    lines = [
        f'Reply ACK {page.code} or NO {page.code} for "{gist(page.text)}"'
        + (" (drill)" if page.mode == "drill" else "")
        for page in pages
    ]
    # It is labeled as a drill only if every page in it is one.
    about = min(pages or [history.pages[-1].notification], key=lambda page: page.mode == "drill")
    text = "\n".join([opening, *lines])
    send_direct(about.agency, Channel.SMS, history.number, text, about=about, reference="question")
