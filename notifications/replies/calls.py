"""What a call says, and what its keys do."""

from typing import Any

from django.utils import timezone

from directory.models import Channel
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import phone_provider_of, routes
from notifications.content.purposes import purpose_of
from notifications.content.speech import VoiceResponse, farewell, say, speakable
from notifications.content.wording import PHRASES, phrase, spelled, text_in
from notifications.flow.answers import answer_delivery
from notifications.flow.results import apply_reports
from notifications.models import Answer, Delivery, Kind, Mode, Notification, State

PAGE_KEYS = {
    "1": Answer.ACKNOWLEDGED,
    "2": Answer.DECLINED,
    "3": Answer.RESPONDING,
    "4": Answer.MONITORING,
}
# Three readings also leave a whole one on a voicemail box that was not detected.
_READINGS = 3


def key_url(delivery: Delivery) -> str:
    return phone_provider_of(delivery.channel, delivery.route).hook_url(f"key/{delivery.pk}/")


def answered(delivery: Delivery, call_id: str, answered_by: str) -> VoiceResponse:
    """Whether the message still stands is decided now, not when we dialed."""
    notification = delivery.notification
    if not notification.is_sending(timezone.now()):
        return _too_late(delivery)
    machine = answered_by.startswith("machine")
    # A "fax" may be a person beside an alarm: it hears the message, and counts only by a key.
    if answered_by != "fax":
        apply_reports(
            [Report(delivery.pk, Outcome.VOICEMAIL if machine else Outcome.DELIVERED, call_id)]
        )
    if script := purpose_of(notification).call(delivery, machine):
        return script
    if not machine:
        return _script(delivery, _READINGS)
    # "Other" means that detection gave up, perhaps in the middle of the greeting.
    return _script(delivery, 2 if answered_by == "machine_end_other" else 1, voicemail=True)


def pressed(delivery: Delivery, call_id: str, digits: str) -> VoiceResponse:
    notification, purpose = delivery.notification, purpose_of(delivery.notification)
    if script := purpose.key(delivery, digits):
        return script
    if notification.kind == Kind.PAGE and PAGE_KEYS.get(digits) in purpose.buttons:
        words = answer_delivery(delivery, PAGE_KEYS[digits], "by key")
        apply_reports([Report(delivery.pk, Outcome.DELIVERED, call_id)])
        drill = f"{phrase('drill_spoken')} " if notification.mode == Mode.DRILL else ""
        return farewell(
            f"{drill}{words.replace(notification.code, spelled(notification.code))} Goodbye."
        )
    # Any key proves that a person is listening, whatever detection said.
    confirmed = notification.kind != Kind.PAGE and digits == "1"
    apply_reports(
        [Report(delivery.pk, Outcome.CONFIRMED if confirmed else Outcome.DELIVERED, call_id)]
    )
    if confirmed:
        return farewell(phrase("confirmed", _language(delivery)), _language(delivery))
    if not notification.is_sending(timezone.now()):
        return _too_late(delivery)
    return _script(delivery, _READINGS)


def speak_message(verb: Any, notification: Notification, wanted: str) -> None:
    """The message itself, opening with who we are, and labeled at both ends if a drill."""
    text, language = text_in(notification, speakable(wanted))
    ours = language if language.split("-")[0] in PHRASES else "en"
    drill = phrase("drill_spoken", ours) if notification.mode == Mode.DRILL else ""
    say(verb, f"{drill} {phrase('from', ours, agency=notification.agency.name)}".strip(), ours)
    if notification.recording and language == "en":
        verb.play(notification.recording.url)
    else:
        say(verb, text, language)
    say(verb, drill, ours)


def _script(delivery: Delivery, readings: int, voicemail: bool = False) -> VoiceResponse:
    response, language = VoiceResponse(), _language(delivery)
    for _ in range(readings):
        # Voicemail listens too: a person with a long hello can be taken for a machine.
        gather = response.gather(
            action=key_url(delivery), num_digits=1, timeout=4, finish_on_key=""
        )
        speak_message(gather, delivery.notification, delivery.language)
        say(gather, _instructions(delivery, language, voicemail), language)
    response.hangup()
    return response


def _instructions(delivery: Delivery, language: str, voicemail: bool) -> str:
    notification = delivery.notification
    if notification.kind == Kind.PAGE:
        by_text = phrase("page_voicemail", language, spoken_code=spelled(notification.code))
        keys = phrase(purpose_of(notification).keys_phrase, language)
        return f"{by_text} {keys}" if voicemail else keys
    keys = phrase("confirm_keys", language)
    if notification.kind != Kind.CALLOUT:
        return keys
    number = routes(Channel.VOICE, notification.lane)[0].sender.removeprefix("+1")
    return f"{keys} {phrase('call_back', language, number=spelled(number))}"


def _language(delivery: Delivery) -> str:
    language = text_in(delivery.notification, speakable(delivery.language))[1]
    return language if language.split("-")[0] in PHRASES else "en"


def _too_late(delivery: Delivery) -> VoiceResponse:
    page, language = delivery.notification, _language(delivery)
    if page.state == State.ACKNOWLEDGED and page.acknowledged_by:
        drill = f"{phrase('drill_spoken')} " if page.mode == Mode.DRILL else ""
        return farewell(
            f"{drill}This is {page.agency}. Our page was taken by {page.acknowledged_by}."
        )
    opening = phrase("from", language, agency=page.agency.name)
    return farewell(f"{opening} {phrase('withdrawn', language)}", language)
