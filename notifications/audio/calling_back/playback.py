"""What someone hears when they call our number back."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from directory.models import Channel
from notifications.audience.publicity import made_public
from notifications.audio.calling_back import current
from notifications.channels.reports import Outcome, Report
from notifications.channels.twilio.callbacks import hook_url
from notifications.content.parts import clock_time
from notifications.content.purposes import purpose_of
from notifications.content.speech import VoiceResponse, farewell, hang_up_after, say, speakable
from notifications.content.wording import phrase, text_in
from notifications.flow.results import apply_reports
from notifications.inbox import choices
from notifications.models import Delivery, Notification, Status
from notifications.models.thread import Thread
from notifications.replies import calls

_READINGS = 3
_WORDS = {
    "en": {
        "none": "There is no current message. If this is an emergency, hang up and dial 9 1 1.",
        "public": "This is a public warning, which may not apply to where you are.",
        "other": "Press {key} for another message that is also in effect.",
        "pages": "You have other open pages. Answer this one, then call again.",
    },
    "es": {
        "none": "No hay ningún mensaje vigente. En caso de emergencia, cuelgue y marque el 9 1 1.",
        "public": "Este es un aviso público, que puede no aplicarse al lugar donde usted está.",
        "other": "Oprima {key} para escuchar otro mensaje que también está vigente.",
        "pages": "Tiene otros avisos pendientes. Responda a este y vuelva a llamar.",
    },
}


def _ours(language: str) -> str:
    return "es" if language.split("-")[0] == "es" else "en"


def current_message(number: str) -> VoiceResponse:
    if pages := current.open_pages(number):
        return _page(pages[0], more=len(pages) > 1)
    return _Callouts(number).play()


def pressed(number: str, callout_id: int, digits: str) -> VoiceResponse:
    """What stands is decided afresh, since it may have been corrected while they listened."""
    callouts = _Callouts(number)
    ids = [one.pk for one in callouts.standing]
    if callout_id not in ids:
        return callouts.play()
    place = ids.index(callout_id)
    callout = callouts.standing[place]
    line = callouts.line(callout)
    if choices.is_offered(callout, digits) and (line or digits == choices.HELP_KEY):
        if line:
            _count_as_told(line)
        plea = choices.press(callout, digits, Channel.VOICE, number, line)
        return calls.after_choice(plea, _ours(line.language if line else "en"))
    if digits == "1" and line:
        _confirm(line)
        if place + 1 < len(ids):
            return callouts.play(place + 1)
        return farewell(phrase("confirmed", _ours(line.language)), _ours(line.language))
    return callouts.play((place + (digits == _other_key(callout))) % len(ids))


def _other_key(callout: Notification) -> str:
    return "8" if callout.choices else "2"


def _page(row: Delivery, more: bool) -> VoiceResponse:
    response, page, language = VoiceResponse(), row.notification, _ours(row.language)
    page.record("call-back", f"{row.address} called in and heard it.", contact_id=row.contact_id)
    say(response, _WORDS[language]["pages"] if more else "", language)
    for _ in range(_READINGS):
        gather = response.gather(action=calls.key_url(row), num_digits=1, finish_on_key="")
        calls.speak_message(gather, page, row.language)
        say(gather, phrase(purpose_of(page).keys_phrase, language), language)
    return hang_up_after(response)


class _Callouts:
    def __init__(self, number: str) -> None:
        self.number, self.contacts = number, current.contacts_at(number)
        self.own = current.own_callouts(number, self.contacts)
        # Their own routine message must not hide a public emergency.
        urgent = [one for one in self.own if one.category == Notification.Category.EMERGENCY]
        self.standing = self.own if urgent else current.public_callouts(self.contacts) + self.own

    def line(self, callout: Notification) -> Delivery | None:
        return current.best_line(callout, self.number, self.contacts)

    def play(self, place: int = 0) -> VoiceResponse:
        response = VoiceResponse()
        languages = [contact.language for contact in self.contacts[:1]] or ["en", "es"]
        if not self.standing:
            for language in map(_ours, languages):
                say(response, _WORDS[language]["none"], language)
        for reading in range(_READINGS if self.standing else 0):
            self._read(response, self.standing[place], languages[reading % len(languages)])
        return hang_up_after(response)

    def _read(self, response: VoiceResponse, callout: Notification, language: str) -> None:
        if line := self.line(callout):
            language = line.language
        elif not self.contacts and language not in callout.translations:
            language = "en"
        ours, action = _ours(language), hook_url(f"voice/key/{callout.pk}/")
        gather = response.gather(action=action, num_digits=1, timeout=4, finish_on_key="")
        say(gather, "" if callout in self.own else _WORDS[ours]["public"], ours)
        calls.speak_message(gather, callout, language)
        self._read_earlier(gather, callout, language)
        other = _WORDS[ours]["other"].format(key=_other_key(callout))
        say(gather, other if len(self.standing) > 1 else "", ours)
        say(gather, calls.keys_of(callout, ours) if line else "", ours)

    def _read_earlier(self, gather: Any, callout: Notification, language: str) -> None:
        """An update may make no sense alone: the one before it, and the first."""
        thread, ours = Thread(callout), _ours(language)
        said = thread.current(timezone.now()) if callout in self.own else made_public(thread)
        for one in dict.fromkeys([*said[1:2], *said[1:][-1:]]):
            say(gather, phrase("earlier", ours, time=_moment(one, ours)), ours)
            say(gather, *text_in(one, speakable(language)))
        say(gather, phrase("follow_latest", ours) if said[1:] else "", ours)


def _moment(one: Notification, language: str) -> str:
    with timezone.override(one.agency.zone):
        at = timezone.localtime(one.started_at)
        today = at.date() == timezone.localdate()
    day = f" del día {at.day}" if language == "es" else f" on {at:%B} {at.day}"
    return clock_time(at) + ("" if today else day)


@transaction.atomic
def _confirm(line: Delivery) -> None:
    _count_as_told(line)
    apply_reports([Report(line.pk, Outcome.CONFIRMED)])


@transaction.atomic
def _count_as_told(line: Delivery) -> None:
    """If we had yet to reach them we need not now, but a correction must count them as told."""
    line.notification.lock()
    line.sent_at = line.sent_at or timezone.now()
    Delivery.objects.filter(pk=line.pk, sent_at=None).update(
        status=Status.CLOSED, sent_at=line.sent_at
    )
