"""A station's word on whether it aired a message."""

import re
from datetime import datetime, timedelta

from django.utils import timezone

from notifications.models import Answer, Notification, Recipient, State
from notifications.replies.reading import read, words_of
from warning.eas.models import Message, Relay
from warning.eas.models.messages import DRILL, TAG

# "ACK" and the code is what the page asks for once it has aired. "Ok" may only mean "will do".
_AIRED = re.compile(r"ack \d+|.*\baired\b.*")
_PROMISE = re.compile(r"\b(?:will|ill|be|being|get|getting|once|when|soon|shortly)\b")


def hear(page: Notification, recipient: Recipient, by: object, typed: str) -> str | None:
    """Log an answer to a station's page. The page is locked, so the message must not be."""
    # Not by page: a primary that was asked twice may answer the older one.
    message = Message.objects.get(pk=int(page.reference.removeprefix(TAG)))
    sharers = [recipient.contact_id]
    if not by:
        # Stations that share a phone answer together.
        phones = page.deliveries.filter(contact=recipient.contact_id or 0).values("address")
        same = page.deliveries.filter(address__in=phones).values("contact")
        alike = page.recipients.filter(contact__in=same, answer=recipient.answer)
        sharers = list(alike.values_list("contact", flat=True))
    aired = recipient.answer == Answer.ACKNOWLEDGED
    vague = aired and bool(typed) and message.event != DRILL and not _says_aired(typed)
    words = None
    silent: list[int | None] = []
    for relay in message.relays.filter(station__contact__in=sharers).select_related("station"):
        assert relay.station is not None
        if recipient.answer in (Answer.ACKNOWLEDGED, Answer.DECLINED) and not vague:
            note(relay, aired, by or relay.name)
        elif not relay.aired_at and not relay.declined:
            silent.append(relay.station.contact_id)
        if relay.station.contact_id == recipient.contact_id:
            words = _receipt(relay, page.code)
    if silent:
        _keep_chasing(message, page, silent)
    return words


def _says_aired(text: str) -> bool:
    words = words_of(text)
    # A reaction quotes our page, whose words are not the station's.
    return bool(_AIRED.fullmatch(words) and not _PROMISE.search(words) and not read(text).quote)


def _keep_chasing(message: Message, page: Notification, contacts: list[int | None]) -> None:
    """Forget these stations' answers, so that the page goes on to its next step."""
    page.recipients.filter(contact__in=contacts).update(answer="")
    if page.state == State.ACKNOWLEDGED:
        page.move_to(State.ACTIVE)
        page.acknowledged_by, page.acknowledged_at, page.answer = None, None, ""
        page.step_due_at = timezone.now() + timedelta(seconds=page.steps[page.step]["within"])
        page.record("reopened", "That did not say that it aired, so the page goes on.")
    participants = message.relays.filter(page=page, asked=False).exists()
    if participants and message.relay_due_at and page.state == State.ACTIVE and page.step == 0:
        page.step_due_at = message.relay_due_at
    page.save()


def note(relay: Relay, aired: bool, who: object, at: datetime | None = None) -> None:
    """Saying the same again changes nothing, unless it brings the time of airing."""
    if (bool(relay.aired_at), relay.declined) == (aired, not aired) and not at:
        return
    relay.aired_at = (at or timezone.now()) if aired else None
    relay.declined, relay.reported_by = not aired, str(who)
    relay.save(update_fields=["aired_at", "declined", "reported_by"])
    relay.message.record(f"{relay} {_standing(relay)}.", who)


def _standing(relay: Relay) -> str:
    drill = relay.message.event == DRILL
    verb, refusal = ("received", "did not receive it") if drill else ("aired", "will not air it")
    if relay.aired_at is None:
        return refusal if relay.declined else f"has not yet {verb} it"
    return f"{verb} it at {timezone.localtime(relay.aired_at, relay.message.agency.zone):%H:%M}"


def _receipt(relay: Relay, code: str) -> str:
    message = relay.message
    logged = f"EAS {message.event_name}. Logged: {relay} {_standing(relay)}."
    if message.state in (Message.State.CANCELLED, Message.State.REPLACED):
        return f"{logged} It has been {message.state}: do not air it."
    if relay.aired_at:
        return f"{logged} If that is wrong, reply NO {code}."
    if message.event == DRILL:
        return f"{logged} Do not broadcast it. Reply ACK {code} if it arrives."
    return f"{logged} Reply AIRED {code} if it airs."
