from notifications.audio.calling_back.incoming import Caller, offer
from notifications.audio.copying import on_copied
from notifications.audio.models import Copy
from notifications.bridge.calls import phoning_in
from notifications.bridge.flow import recordings
from notifications.content.speech import VoiceResponse


@offer(order=20)
def bridge_for_member(caller: Caller) -> VoiceResponse | None:
    return phoning_in.greet_member(caller.number)


@offer(order=15)
def bridge_for_official(caller: Caller) -> VoiceResponse | None:
    return phoning_in.ask_for_pin(caller.number)


@on_copied("bridge")
def bridge_recorded(copy: Copy) -> None:
    recordings.copied(copy)
