"""Recording a message by phone: we call the dispatcher, who speaks, listens, and keeps it."""

from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Channel, Membership, OptOut, Point, Role
from notifications.audio.copying import copy_recording
from notifications.audio.models import TAKE, Copy, Dictation
from notifications.audio.recordings import discard, is_in_use
from notifications.audio.sound import MESSAGE
from notifications.channels.routes import is_configured, settings_for
from notifications.channels.twilio.callbacks import hook_url
from notifications.content.speech import VoiceResponse, farewell, say
from notifications.flow.direct import send_direct
from notifications.models import Recording

PURPOSE = "dictation"
_LIFETIME = timedelta(minutes=30)
# In waits of two seconds: for Twilio to say that the audio is ready, and for our copy of it.
_CALLBACK_WAITS, _MOST_WAITS = 3, 20
State = Dictation.State


@transaction.atomic
def place_call(by: Membership, name: str = "") -> Dictation:
    """Only the user's own confirmed number is ever dialed."""
    by.require(Role.DISPATCHER)
    if not is_configured(Channel.VOICE):
        raise ValidationError(f"No provider is set up for voice: set {settings_for('voice')}.")
    point = _phone_of(by)
    ringing = Dictation.objects.filter(agency=by.agency, created_by=by.user, state=State.CALLING)
    if ringing.filter(created_at__gt=timezone.now() - timedelta(minutes=1)).exists():
        raise Conflict("We are already calling you.")
    call = send_direct(
        by.agency,
        Channel.VOICE,
        point.address,
        f"A call to {by}, to record a message.",
        purpose=PURPOSE,
        expires_in=int(_LIFETIME.total_seconds()),
    )
    call.deliveries.update(extension=point.extension)
    return Dictation.objects.create(
        agency=by.agency, name=name, number=point.address, call=call, created_by=by.user
    )


def _phone_of(member: Membership) -> Point:
    if not member.contact_id:
        raise ValidationError(f"{member} is not linked to a contact, so has no number to call.")
    blocked = OptOut.objects.filter(agency=member.agency, channel=Channel.VOICE).values("address")
    points = Point.objects.dialable().filter(contact=member.contact_id).exclude(address__in=blocked)
    for channel in (Channel.VOICE, Channel.SMS):
        if point := points.filter(channel=channel).first():
            return point
    raise ValidationError(f"{member.contact} has no confirmed phone number that takes calls.")


def _url(dictation: Dictation, step: str) -> str:
    return hook_url(f"dictation/{dictation.pk}/{step}/")


def _move(dictation: Dictation, state: str, **changes: object) -> bool:
    """What was kept, or has failed, stays so."""
    rows = Dictation.objects.filter(pk=dictation.pk).exclude(state__in=[State.KEPT, State.FAILED])
    return bool(rows.update(state=state, **changes))


def _ask(dictation: Dictation, step: str, words: str, play: str = "") -> VoiceResponse:
    response = VoiceResponse()
    for reading in range(3):
        gather = response.gather(
            action=_url(dictation, step), num_digits=1, timeout=6, finish_on_key=""
        )
        if play and not reading:
            say(gather, "Here is your message.")
            gather.play(play)
        say(gather, words)
    say(response, "Nothing was saved. Goodbye.")
    response.hangup()
    return response


def invite(dictation: Dictation) -> VoiceResponse:
    """A key comes first, or we would record a voicemail greeting."""
    words = f"This is {dictation.agency}. Press 1 to record your message."
    return _ask(dictation, "record", words)


def record(dictation: Dictation, preface: str = "") -> VoiceResponse:
    if not _move(dictation, State.RECORDING, take=""):
        return _over(dictation)
    response = VoiceResponse()
    say(response, f"{preface} Speak after the tone, then press the pound key.".strip())
    response.record(
        action=_url(dictation, "recorded"),
        recording_status_callback=_url(dictation, "ready"),
        max_length=MESSAGE.seconds,
        timeout=8,
    )
    # Twilio carries on to here only when it recorded nothing.
    say(response, "We heard nothing.")
    response.redirect(_url(dictation, "invite"))
    return response


def recorded(dictation: Dictation, account: str, sid: str) -> VoiceResponse:
    if not sid:
        return invite(dictation)
    if not _move(dictation, State.REVIEWING, take=sid):
        return _over(dictation)
    dictation.take = sid
    return review(dictation, account, waits=0)


def fetch(dictation: Dictation, account: str, sid: str) -> None:
    name, reference = dictation.name or "Recorded by phone", f"{TAKE}:{dictation.pk}"
    copy_recording(dictation.agency, account, sid, name=name, reference=reference)


def review(dictation: Dictation, account: str, waits: int) -> VoiceResponse:
    """They hear our own copy, which is what the public would hear."""
    copy = Copy.objects.filter(recording_sid=dictation.take).first()
    if copy and copy.recording:
        words = "Press 1 to keep it, 2 to record it again, or 3 to hear it again."
        return _ask(dictation, "choose", words, copy.recording.url)
    if copy and not copy.due_at:
        return _ask(dictation, "record", f"{copy.error} Press 1 to record it again.")
    if waits >= _MOST_WAITS:
        return _ask(dictation, "record", "We could not fetch it. Press 1 to record it again.")
    if waits >= _CALLBACK_WAITS and dictation.take and not copy:
        fetch(dictation, account, dictation.take)
    response = VoiceResponse()
    say(response, "" if waits % 5 else "One moment.")
    response.pause(length=2)
    response.redirect(_url(dictation, f"review/{waits + 1}"))
    return response


def choose(dictation: Dictation, account: str, digits: str) -> VoiceResponse:
    copy = Copy.objects.filter(recording_sid=dictation.take).first()
    if digits == "2":
        return record(dictation)
    if digits != "1" or not (copy and copy.recording):
        return review(dictation, account, waits=0)
    with transaction.atomic():
        if _move(dictation, State.KEPT, recording=copy.recording):
            Recording.objects.filter(pk=copy.recording.pk).update(sendable=True)
    dictation.refresh_from_db()
    return _over(dictation)


def _over(dictation: Dictation) -> VoiceResponse:
    if dictation.recording_id:
        return farewell(
            f"It is saved as recording {dictation.recording_id}, and has not been sent. Goodbye."
        )
    return farewell("Nothing was saved. Please ask for a new call. Goodbye.")


def call_ended(dictation: Dictation, error: str) -> None:
    _move(dictation, State.FAILED, error=error)


def discard_unkept_takes() -> None:
    takes = Copy.objects.filter(
        reference__startswith=f"{TAKE}:", created_at__lt=timezone.now() - 2 * _LIFETIME
    )
    for copy in takes.filter(recording__sendable=False):
        if copy.recording and not is_in_use(copy.recording):
            discard(copy.recording)
