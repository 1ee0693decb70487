"""A text in answer to a page: which page it is for, and asking when we cannot tell."""

from datetime import timedelta

from django.utils import timezone

from directory.models import Channel
from notifications.content.purposes import purpose_of
from notifications.content.wording import gist
from notifications.flow.answers import answer_delivery
from notifications.flow.direct import send_direct
from notifications.models import Delivery, Kind, Mode, Notification
from notifications.replies import public
from notifications.replies.history import PhoneHistory
from notifications.replies.reading import ACKNOWLEDGED, ANSWERS, AUTOMATIC, DECLINED, Reading

# An automatic responder that we fail to recognize must not keep a conversation going.
_MOST_QUESTIONS, _QUESTION_WINDOW = 5, timedelta(minutes=10)
_PAGES_LISTED = 5


def is_for_a_page(history: PhoneHistory, reading: Reading, named: list[Delivery]) -> bool:
    if named:
        return named[-1].notification.kind == Kind.PAGE
    return bool(
        history.open
        or history.latest_fresh in history.pages
        or (reading.names_a_page and history.pages)
        or (history.held and (reading.meaning == DECLINED or reading.eta))
    )


def answer(history: PhoneHistory, reading: Reading, named: list[Delivery]) -> bool:
    """Says whether that settles the reply, so that nobody need read it."""
    if reading.meaning == AUTOMATIC:
        return False
    if named:
        return _apply(history, reading, named)
    if reading.quote:
        # A reaction to one of our confirmations answers nothing.
        asks = history.open and reading.meaning in ANSWERS
        return _ask(history, "Which page?", history.open) if asks else True
    if reading.names_a_page:
        return _ask(history, "No page to this phone has that code.", history.open)
    if history.open:
        return _answer_open_page(history, reading)
    return _answer_closed_page(history, reading)


def _answer_open_page(history: PhoneHistory, reading: Reading) -> bool:
    rivals = history.rivals(reading)
    to_the_dispatcher = not reading.for_a_page and history.is_in_conversation
    if len(history.open) == 1 and not (rivals or to_the_dispatcher):
        return _apply_without_code(history, reading, history.open[0])
    if reading.meaning == ACKNOWLEDGED and rivals and rivals[-1] not in history.pages:
        public.confirm(rivals[-1])
    opening = "Which page?" if len(history.open) > 1 else "This page still needs an answer."
    return _ask(history, opening, history.open)


def _answer_closed_page(history: PhoneHistory, reading: Reading) -> bool:
    row = history.latest_fresh if history.latest_fresh in history.pages else None
    # Whoever backs out must not be left holding a page because a later message came.
    if reading.meaning == DECLINED and history.held and history.held != [row]:
        return _ask(history, "To hand back a page, include its code.", history.held)
    row = row or history.held[-1]
    so_far = history.answer_to(row)
    # "Ok, thanks" after our confirmation is only good manners.
    if history.is_in_conversation and not reading.for_a_page and reading.plain:
        return False
    if so_far and reading.meaning in (so_far, ACKNOWLEDGED) and not reading.eta:
        return True
    if public.is_only_thanks(reading):
        return True
    if reading.meaning not in ANSWERS:
        return row in history.held and _remind(history, row.notification)
    return _apply_without_code(history, reading, row)


def _remind(history: PhoneHistory, page: Notification) -> bool:
    """What we cannot read may be their backing out. Once is enough, and it settles nothing."""
    said = Delivery.objects.filter(address=history.number, notification__parent=page)
    if not said.filter(notification__reference="reminder").exists():
        text = f"Page {page.code} is still yours. To hand it back, reply NO {page.code}."
        send_direct(
            page.agency, Channel.SMS, history.number, text, about=page, reference="reminder"
        )
    return False


def _apply_without_code(history: PhoneHistory, reading: Reading, row: Delivery) -> bool:
    # "Approved" is as good as a code on a request, and was not meant for any other page.
    if purpose_of(row.notification).needs_code != reading.decides:
        return _ask(history, "Please include the code.", [row])
    return _apply(history, reading, [row])


def _apply(history: PhoneHistory, reading: Reading, rows: list[Delivery]) -> bool:
    # "ACK 1234 NO 5678" reads as one meaning, and would be wrong for one of them.
    mixed = len(rows) > 1 and reading.meaning == DECLINED
    if mixed or reading.meaning not in ANSWERS or not all(_fits(reading, row) for row in rows):
        waiting = [row for row in rows if row in history.open or row in history.held]
        return bool(waiting) and _ask(history, "We could not tell if that is a yes.", waiting)
    for row in rows:
        now = history.at.astimezone(row.notification.agency.zone)
        eta = reading.eta.at(now) if reading.eta else None
        answer_delivery(row, reading.meaning, "by text", reading.typed, eta)
    return True


def _fits(reading: Reading, row: Delivery) -> bool:
    """ "ACK 4821, hold on" approves no call-out, and "4821 I'm away, ask Dana" refuses none."""
    purpose = purpose_of(row.notification)
    decides = purpose.needs_code or (purpose.decline_ends and reading.meaning == DECLINED)
    return reading.plain or not decides


def _ask(history: PhoneHistory, opening: str, rows: list[Delivery]) -> bool:
    """Nothing is settled by asking, so this is always False."""
    asked = Delivery.objects.filter(
        address=history.number,
        notification__reference="question",
        due_at__gt=timezone.now() - _QUESTION_WINDOW,
    )
    if asked.count() >= _MOST_QUESTIONS:
        return False
    pages: list[Notification] = [row.notification for row in rows[-_PAGES_LISTED:]]
    lines = [
        f'Reply ACK {page.code} or NO {page.code} for "{gist(page.text)}"'
        + (" (drill)" if page.mode == Mode.DRILL else "")
        for page in pages
    ]
    digits_are_free = history.open == rows and not (history.asked or history.held)
    if len(pages) == 1 and digits_are_free and not purpose_of(pages[0]).needs_code:
        lines.append("Or just 1 for yes, 2 for no.")
    # It is labeled as a drill only if every page in it is one.
    about = min(pages or [history.pages[-1].notification], key=lambda page: page.mode == Mode.DRILL)
    text = "\n".join([opening, *lines])
    send_direct(about.agency, Channel.SMS, history.number, text, about=about, reference="question")
    return False
