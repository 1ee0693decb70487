"""The call to a station's EAS line. This is the only place from which tones are ever played."""

from datetime import timedelta

from django.core.files.storage import default_storage
from django.http import Http404
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Channel
from directory.sites.models import Station
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import is_configured, settings_for
from notifications.content.links import link
from notifications.content.speech import VoiceResponse, say
from notifications.flow.direct import send_direct
from notifications.flow.results import apply_reports
from notifications.models import Delivery, Notification, Priority, Status
from warning.eas.audio import tones
from warning.eas.audio.waves import PHONE_RATE, Samples, as_wav, decode
from warning.eas.delivery import paging
from warning.eas.models import Line, Message, Relay
from warning.eas.models.messages import WEEKLY

# Each is signed apart, so that the address of one part does not open another.
WHOLE, START, END = "eas-audio/whole", "eas-audio/start", "eas-audio/end"
# Longer than any call, for when the carrier never says that one has ended.
_LONGEST_CALL = timedelta(minutes=6)
_DIAL_FOR = 600


def obstacle(station: Station) -> str:
    """Why this station's EAS line cannot be called; empty if it can."""
    line = Line.objects.filter(station=station).first()
    if line is None:
        return "it has no EAS line on record"
    if owner := line.also_rings():
        return f"its EAS line's number is also listed for {owner}, who must not hear tones"
    if not is_configured(Channel.VOICE):
        return f"no provider is set up for calls (set {settings_for(Channel.VOICE)})"
    return ""


def dial(message: Message, station: Station) -> Notification:
    """Use inside a transaction, so that no worker sees the call before it is complete."""
    line = Line.objects.get(station=station)
    left = int((message.expires_at - timezone.now()).total_seconds())
    call = send_direct(
        message.agency,
        Channel.VOICE,
        line.number,
        f"{message}, to {line}.",
        purpose=paging.LINE,
        reference=message.tag,
        expires_in=min(_DIAL_FOR, left),
    )
    call.mode, call.priority = message.mode, Priority.PAGE
    call.save(update_fields=["mode", "priority"])
    call.deliveries.update(extension=line.digits)
    return call


def script(delivery: Delivery) -> VoiceResponse:
    response, relay = VoiceResponse(), _relay_of(delivery)
    if relay and _may_begin(relay, delivery):
        message = relay.message
        message.record(f"{relay}'s EAS line answered, and is being played the message.")
        # The equipment needs a moment after it picks up.
        response.pause(length=1)
        if message.event == WEEKLY or (_has_voice(message) and not message.audio_missing):
            response.play(link(WHOLE, delivery.pk))
        else:
            _speak_between_tones(response, message, delivery)
    response.hangup()
    return response


def _speak_between_tones(response: VoiceResponse, message: Message, delivery: Delivery) -> None:
    response.play(link(START, delivery.pk))
    say(response, message.opening)
    if message.recording and default_storage.exists(message.recording.file.name or ""):
        response.play(message.recording.url)
    else:
        say(response, message.text)
    say(response, message.closing)
    response.play(link(END, delivery.pk))


def audio_for_call(delivery: Delivery, part: str) -> bytes:
    """Served only while this call is up. What has begun always gets its end code."""
    relay = _relay_of(delivery)
    recent = delivery.sent_at and timezone.now() - delivery.sent_at < _LONGEST_CALL
    connected = recent and delivery.answered_at and delivery.status != Status.CLOSED
    if not relay or not connected or not (part == END or _may_begin(relay, delivery)):
        raise Http404("This message is not being delivered.")
    # The carrier's asking for the audio is what shows that it has our script.
    apply_reports([Report(delivery.pk, Outcome.DELIVERED)])
    if part == WHOLE:
        return as_wav(_activation(relay.message), PHONE_RATE)
    codes = tones.after_message() if part == END else tones.before_message(relay.message.header)
    return as_wav(codes, PHONE_RATE)


def download(message: Message) -> bytes:
    """The whole WAV. Raises Conflict if there is none that would be right to air."""
    if not message.header:
        raise Conflict(f"{message} was not issued, so it has no audio.")
    if message.state in (Message.State.CANCELLED, Message.State.REPLACED):
        raise Conflict(f"{message} was {message.state}, so its audio is withdrawn.")
    if message.event != WEEKLY and not _has_voice(message):
        raise Conflict(message.audio_missing or "The file with its voice is missing.")
    return as_wav(_activation(message))


def _has_voice(message: Message) -> bool:
    return bool(message.voice.name and default_storage.exists(message.voice.name))


def _activation(message: Message) -> Samples:
    if message.event == WEEKLY:
        return tones.activation(message.header, None)
    with message.voice.open("rb") as file:
        return tones.activation(message.header, decode(file.read()))


def _relay_of(delivery: Delivery) -> Relay | None:
    return Relay.objects.filter(line_call=delivery.notification_id).first()


def _may_begin(relay: Relay, delivery: Delivery) -> bool:
    """Asked again at the last moment: the message or the line may have changed since we dialed."""
    line = Line.objects.filter(station=relay.station_id or 0, number=delivery.address).first()
    return line is not None and not line.also_rings() and relay.message.stands
