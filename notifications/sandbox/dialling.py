"""From dialling to the first TwiML: ringing, answering and machine detection."""

import time
from typing import Any

from notifications.sandbox.behaviour import Refusal
from notifications.sandbox.calls import UNANSWERED, Call
from notifications.sandbox.network import Network
from notifications.sandbox.timers import Script
from notifications.sandbox.verbs import converse
from notifications.sandbox.voice import speak_for

GREETING_SECONDS = 6
_DETECTION_SECONDS = 3


def dial_out(network: Network, params: dict[str, Any]) -> Call:
    cap = network.carrier.max_calls
    if cap is not None and network.live_calls >= cap:
        raise Refusal(10004, f"This account may have {cap} calls at once.")
    call = Call(network, params["To"], params["From"], params)
    network.dialled.append(call)
    call.report("initiated", "initiated")
    call.run(_ring(call))
    return call


def dial_in(network: Network, sender: str, to: str) -> Call:
    call = Call(network, to, sender, {}, inbound=True)
    call.status = "ringing"
    call.run(converse(call, {"Url": network.account.voice_url}))
    return call


def _ring(call: Call) -> Script[None]:
    manner, after = call.behaviour.calls, call.behaviour.after
    timeout = int(call.params.get("Timeout", 60))
    if call.status in UNANSWERED:
        if manner in ("busy", "failed", "no-answer"):
            yield from _give_up(call, manner, min(after, timeout))
            return
        call.report("ringing", "ringing")
        answers = manner != "ring" and after < timeout
        by_person = yield after if answers else timeout
        if not by_person and not answers:
            call.end("no-answer")
            return
        call.pick_up()
        if manner == "voicemail" and not by_person:
            call.beep_at = time.time() + GREETING_SECONDS
    yield from _detect(call)
    yield from converse(call, call.params)


def _give_up(call: Call, status: str, after: float) -> Script[None]:
    if status == "no-answer":
        call.report("ringing", "ringing")
    if (yield after):
        yield from _ring(call)
    else:
        call.end(status)


def _detect(call: Call) -> Script[None]:
    detection = call.params.get("MachineDetection")
    if not detection or call.params.get("SendDigits"):
        return
    if call.beep_at is None:
        call.answered_by = "human"
        return
    patience = int(call.params.get("MachineDetectionTimeout", 30))
    if detection == "Enable":
        seconds, verdict = _DETECTION_SECONDS, "machine_start"
    elif patience < GREETING_SECONDS:
        seconds, verdict = patience, "machine_end_other"
    else:
        seconds, verdict = GREETING_SECONDS, "machine_end_beep"
    began = time.time()
    yield from speak_for(call, seconds)
    # Waiting may have been hurried, and then so was the greeting.
    call.beep_at -= max(0, seconds - (time.time() - began))
    call.answered_by = verdict
