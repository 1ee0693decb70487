"""Keeping our own copy of what was said. Use `announced` and `lost` under the bridge's lock."""

from notifications.audio.copying import copy_recording
from notifications.audio.models import Copy
from notifications.audio.sound import MESSAGE
from notifications.bridge.flow import notices
from notifications.bridge.models import Bridge, Stage


def announced(bridge: Bridge, recording_sid: str, seconds: int) -> None:
    if bridge.recording_sid:
        return
    copy_recording(
        bridge.agency,
        bridge.account_sid,
        recording_sid,
        name=f"{bridge}: {bridge.name}",
        reference=bridge.reference,
        # A short one is copied at once, and refused if silent.
        whole_call=bridge.two_way or seconds >= MESSAGE.seconds,
    )
    bridge.recording_sid, bridge.awaits_recording = recording_sid, True
    bridge.save()


def lost(bridge: Bridge, why: str) -> None:
    if bridge.awaits_recording:
        bridge.awaits_recording = False
        bridge.save()
        bridge.record("trouble", f"There is no recording. {why}")


def copied(copy: Copy) -> None:
    bridge = Bridge.objects.get(pk=copy.reference.partition(":")[2])
    bridge.lock()
    if copy.recording is None:
        lost(bridge, copy.error)
        return
    bridge.recording, bridge.awaits_recording = copy.recording, False
    bridge.save()
    bridge.record("recorded", f"Our copy of the recording has {copy.recording.seconds:.0f} s.")
    if not bridge.text and bridge.state in (Stage.REPLAYING, Stage.COMPLETED):
        notices.tell_wire_services(bridge)
