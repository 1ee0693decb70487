"""What a call says, and what its keys do."""

from typing import Any

from django.utils import timezone

from directory.models import Channel
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import phone_provider_of, routes
from notifications.content.purposes import purpose_of
from notifications.content.speech import VoiceResponse, farewell, hang_up_after, say, speakable
from notifications.content.wording import PHRASES, choices_in, phrase, spelled, text_in
from notifications.flow.answers import answer_delivery
from notifications.flow.receipts import take_receipt
from notifications.inbox import choices
from notifications.models import Answer, Delivery, Kind, Mode, Notification, State
from notifications.models.thread import Thread

PAGE_KEYS = {
    "1": Answer.ACKNOWLEDGED,
    "2": Answer.DECLINED,
    "3": Answer.RESPONDING,
    "4": Answer.MONITORING,
}
# Three readings also leave a whole one on a voicemail box that was not detected.
_READINGS = 3


def _hook(delivery: Delivery, path: str) -> str:
    return phone_provider_of(delivery.channel, delivery.route).hook_url(path)


def key_url(delivery: Delivery) -> str:
    return _hook(delivery, f"key/{delivery.pk}/")


def _note(delivery: Delivery, outcome: str, call_id: str) -> None:
    take_receipt(delivery.lane, Report(delivery.pk, outcome, call_id))


def answered(delivery: Delivery, call_id: str, answered_by: str) -> VoiceResponse:
    """Whether the message still stands is decided now, not when we dialed."""
    notification = delivery.notification
    if not notification.is_sending(timezone.now()):
        return _too_late(delivery)
    purpose = purpose_of(notification)
    _note(delivery, Outcome.ANSWERED, call_id)
    if script := purpose.call(delivery, answered_by.startswith("machine")):
        if not purpose.reports_hearing:
            _count(delivery, call_id, answered_by)
        return script
    # Our answer may never arrive. Only the request that follows the message shows that it played.
    response = VoiceResponse()
    gather = _listen(response, delivery, seconds=1)
    speak_message(gather, notification, delivery.language)
    if notification.kind == Kind.PAGE:
        say(gather, _instructions(delivery, answered_by), _language(delivery))
    who = answered_by if answered_by.isascii() and answered_by.isidentifier() else "unknown"
    response.redirect(_hook(delivery, f"heard/{delivery.pk}/{who}/"))
    return response


def heard(delivery: Delivery, call_id: str, answered_by: str) -> VoiceResponse:
    """The message has been played through once."""
    # Behind an extension nothing tells a person from a mailbox, so only a key counts.
    if not delivery.extension:
        _count(delivery, call_id, answered_by)
    if not delivery.notification.is_sending(timezone.now()):
        return _too_late(delivery)
    # "Other" means that detection gave up, perhaps in the middle of the greeting.
    left = 0 if answered_by.startswith("machine") else _READINGS - 1
    return _script(delivery, left or answered_by == "machine_end_other", answered_by, resumed=True)


def _count(delivery: Delivery, call_id: str, answered_by: str) -> None:
    # A "fax" may be a person beside an alarm: it hears the message, and counts only by a key.
    if answered_by != "fax":
        outcome = Outcome.VOICEMAIL if answered_by.startswith("machine") else Outcome.DELIVERED
        _note(delivery, outcome, call_id)


def pressed(delivery: Delivery, call_id: str, digits: str) -> VoiceResponse:
    notification, purpose = delivery.notification, purpose_of(delivery.notification)
    if script := purpose.key(delivery, digits):
        return script
    if notification.kind == Kind.PAGE and PAGE_KEYS.get(digits) in purpose.buttons:
        words = answer_delivery(delivery, PAGE_KEYS[digits], "by key")
        _note(delivery, Outcome.DELIVERED, call_id)
        drill = f"{phrase('drill_spoken')} " if notification.mode == Mode.DRILL else ""
        return farewell(
            f"{drill}{words.replace(notification.code, spelled(notification.code))} Goodbye."
        )
    if choices.is_offered(notification, digits):
        _note(delivery, Outcome.DELIVERED, call_id)
        plea = choices.press_in_call(delivery, digits)
        return after_choice(plea, _language(delivery))
    # Any key proves that a person is listening, whatever detection said.
    confirmed = notification.kind != Kind.PAGE and digits == "1"
    _note(delivery, Outcome.CONFIRMED if confirmed else Outcome.DELIVERED, call_id)
    if confirmed:
        return farewell(phrase("confirmed", _language(delivery)), _language(delivery))
    if not notification.is_sending(timezone.now()):
        return _too_late(delivery)
    return _script(delivery, _READINGS)


def after_choice(plea: bool, language: str) -> VoiceResponse:
    advice = phrase("plea_taken", language, emergency=spelled("911"))
    return farewell(f"{advice} {advice}" if plea else phrase("confirmed", language), language)


def keys_of(notification: Notification, language: str) -> str:
    """Those of anything but a page."""
    keys = [
        phrase("choice_key", language, text=text, number=number)
        for number, text in choices_in(notification.choices, language).items()
    ]
    asking = [phrase("help_key", language)] if notification.is_warning else []
    rest = phrase("repeat_key" if keys else "confirm_keys", language)
    return " ".join([*keys, *asking, rest])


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


def _listen(response: VoiceResponse, delivery: Delivery, seconds: int = 4) -> Any:
    # Voicemail listens too: a person with a long hello can be taken for a machine.
    return response.gather(
        action=key_url(delivery), num_digits=1, timeout=seconds, finish_on_key=""
    )


def _script(
    delivery: Delivery, readings: int, answered_by: str = "", resumed: bool = False
) -> VoiceResponse:
    response, language = VoiceResponse(), _language(delivery)
    instructions = _instructions(delivery, answered_by)
    if resumed:
        # A page's keys were part of its first reading.
        is_page = delivery.notification.kind == Kind.PAGE
        say(_listen(response, delivery), "" if is_page else instructions, language)
    for _ in range(readings):
        gather = _listen(response, delivery)
        speak_message(gather, delivery.notification, delivery.language)
        say(gather, instructions, language)
    return hang_up_after(response)


def _instructions(delivery: Delivery, answered_by: str) -> str:
    notification, language = delivery.notification, _language(delivery)
    voicemail = answered_by.startswith("machine")
    if notification.kind == Kind.PAGE:
        by_text = phrase("page_voicemail", language, spoken_code=spelled(notification.code))
        keys = phrase(purpose_of(notification).keys_phrase, language)
        return f"{by_text} {keys}" if voicemail else keys
    keys = keys_of(notification, language)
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
    if page.kind == Kind.CALLOUT and (thread := Thread(page)).stands(timezone.now()):
        return _what_stands(thread, delivery)
    opening = phrase("from", language, agency=page.agency.name)
    return farewell(f"{opening} {phrase('withdrawn', language)}", language)


def _what_stands(thread: Thread, delivery: Delivery) -> VoiceResponse:
    """Its sending stopped during this call, and nobody must take that for an all-clear."""
    response, language = VoiceResponse(), _language(delivery)
    newest = thread.current(timezone.now())[0]
    changed = thread.message_of(newest) != thread.message_of(delivery.notification)
    say(response, phrase("newer", language) if changed else "", language)
    for _ in range(_READINGS - 1):
        speak_message(response, newest, delivery.language)
    return hang_up_after(response)
