"""Acting on a text. Whatever we cannot settle ourselves is put before a person."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from directory.models import Agency, Contact
from notifications.channels.routes import scope_of
from notifications.inbox import items
from notifications.models import Delivery, Kind, Mode, Notification, Reply
from notifications.replies import keywords, pages, public
from notifications.replies.history import PhoneHistory
from notifications.replies.language.words import is_spanish
from notifications.replies.reading import (
    AUTOMATIC,
    HELP,
    OPT_IN,
    OPT_OUT,
    PLEA,
    PLEAS,
    QUESTION,
    SAFE,
    UNCLEAR,
    WORRYING,
    Reading,
    as_from_the_public,
    read,
)

_KINDS = {PLEA: Reply.Kind.HELP, WORRYING: Reply.Kind.HELP, QUESTION: Reply.Kind.QUESTION}


@transaction.atomic
def receive(
    provider_id: str, sender: str, body: str, received_at: datetime | None = None, to: str = ""
) -> None:
    """Hearing the same message twice does nothing more."""
    at = received_at or timezone.now()
    history = PhoneHistory(sender, at, just_now=received_at is None, lane=to and scope_of(to))
    owners = list(Contact.objects.filter(points__address=sender).order_by("pk")[:20])
    reading = _read(body, history, owners)
    agency_id = history.latest.notification.agency_id if history.latest else None
    # A stranger goes on with whichever agency they began with.
    earlier = Reply.objects.filter(sender=sender, handled_at=None).exclude(kind="").order_by("-pk")
    agency_id = agency_id or next((one.agency_id for one in owners or earlier[:1]), None)
    reply, new = Reply.objects.get_or_create(
        provider_id=provider_id,
        defaults={
            "agency_id": agency_id,
            "sender": sender,
            "to": to[:40],
            "body": body,
            "received_at": at,
            "read_as": reading.meaning,
        },
    )
    if new:
        _Text(reply, reading, history, owners).act()


def _read(body: str, history: PhoneHistory, owners: list[Contact]) -> Reading:
    names = " ".join(f"{one.name} {one.title} {one.organization}" for one in owners)
    paged = " ".join(row.notification.text for row in history.open or history.held)
    reading, latest = read(body, names, paged), history.latest_fresh
    if reading.to_a_page and (history.open or (latest and latest.notification.is_urgent)):
        return reading.to_a_page
    return reading


class _Text:
    def __init__(
        self, reply: Reply, reading: Reading, history: PhoneHistory, owners: list[Contact]
    ) -> None:
        self.reply, self.reading, self.history, self.owners = reply, reading, history, owners
        self.named = history.named_by(reading)
        self.from_staff = bool(owners) and all(one.kind != Contact.Kind.RESIDENT for one in owners)
        # A stranger may be writing for someone who was warned.
        warned = bool(history.warning or (not owners and _latest_warning()))
        self.public_meaning = as_from_the_public(
            reading,
            warned,
            self.from_staff or bool(history.pages),
            bool(history.open or history.held),
        )

    def act(self) -> None:
        reply, reading, history = self.reply, self.reading, self.history
        if reading.meaning == OPT_IN:
            keywords.opt_in(reply)
        elif reading.opts_in:
            keywords.said_yes(reply, history.open or history.pages[-1:])
        if reading.meaning == OPT_OUT:
            self._record(OPT_OUT)
            keywords.opt_out(reply, history.open)
        elif reading.meaning in (OPT_IN, HELP) and self.public_meaning != PLEA:
            self._record(reading.meaning)
        elif pages.is_for_a_page(history, reading, self.named):
            self._answer_page()
        elif self.public_meaning == PLEA or not keywords.is_an_agencys(reply):
            self._answer_message()

    def _record(self, meaning: str) -> None:
        if meaning != self.reply.read_as:
            self.reply.read_as = meaning
            self.reply.save(update_fields=["read_as"])
        history = self.history
        for row in self.named or history.open or filter(None, [history.latest]):
            text = f"Reply from {self.reply.sender}, read as {meaning}: “{self.reply.body}”"
            row.notification.record("reply", text, contact_id=row.contact_id)

    def _answer_page(self) -> None:
        history, reading = self.history, self.reading
        self._record(reading.meaning)
        settled = pages.answer(history, reading, self.named)
        row = (self.named or history.open or history.held or history.pages)[-1]
        # Of someone who was also warned, "can't get out" may be meant for either.
        only_an_answer = settled and (reading.plain or (history.warning and reading.for_a_page))
        chosen = None if settled else public.chosen_in(history, reading)
        if public.meaning_with(chosen, self.public_meaning) == PLEA and not only_an_answer:
            self.reply.read_as = PLEA
            self._show(PLEA, chosen.row if chosen else history.warning_meant_by(reading) or row)
        elif not settled or reading.says_more:
            self._show(QUESTION if self.public_meaning == QUESTION else UNCLEAR, row)

    def _answer_message(self) -> None:
        history = self.history
        row = self.named[-1] if self.named else history.latest_fresh
        if chosen := public.chosen_in(history, self.reading):
            row = chosen.row
        meaning = public.meaning_with(chosen, self.public_meaning)
        self._record(meaning)
        settled = public.answer(row, chosen, meaning, self.reading)
        # "We got out" is news to whoever is sending them help.
        follows = items.has_open_plea(self.reply.agency_id, self.reply.sender)
        if not settled or follows or history.is_in_conversation:
            warning = (
                history.warning_meant_by(self.reading) if meaning in PLEAS and not chosen else None
            )
            self._show(meaning, warning or row or history.latest, advise=not settled)

    def _show(self, meaning: str, row: Delivery | None, advise: bool = True) -> None:
        reply, about = self.reply, row.notification if row else None
        if not reply.agency_id:
            about = _latest_warning() if meaning in PLEAS else None
            reply.agency = about.agency if about else _agency_for_a_stranger(meaning)
        if not reply.agency_id:
            return
        items.put(
            reply, _KINDS.get(meaning, Reply.Kind.OTHER), about, row.contact_id if row else None
        )
        resident = self.owners and not self.from_staff and not (about and about.kind == Kind.PAGE)
        if meaning in PLEAS or (advise and resident and meaning not in (AUTOMATIC, SAFE)):
            known = next((one.language for one in self.owners), "en")
            items.advise(reply, "es" if is_spanish(reply.body) else known)


def _latest_warning() -> Notification | None:
    lately = Notification.objects.filter(
        kind=Kind.CALLOUT,
        mode=Mode.LIVE,
        category=Notification.Category.EMERGENCY,
        started_at__gt=timezone.now() - timedelta(days=1),
    )
    return lately.select_related("agency").defer("to").order_by("started_at").last()


def _agency_for_a_stranger(meaning: str) -> Agency | None:
    """A plea is better before the wrong agency's dispatcher than before nobody."""
    first = list(Agency.objects.order_by("pk")[:2])
    return first[0] if len(first) == 1 or (first and meaning in PLEAS) else None
