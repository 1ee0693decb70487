"""Oregon: put the coast's 19 station lines on one call, and give them a tsunami warning."""

import time
from functools import partial
from typing import Any

from warning.demo.stage import Stage, WentWrong

AGENCY = "oregon"
TEXT = "An invented tsunami warning is in effect for the Oregon coast. Move to high ground now."


def play(stage: Stage) -> None:
    desk = stage.desks[AGENCY]
    network = desk.get("networks/tsunami/")
    official, (*prompt, late) = network["officials"][0], network["stations"]
    began = time.monotonic()
    request = {"mode": "live", "network": "tsunami", "official": official["id"], "text": TEXT}
    path = f"bridges/{desk.post('bridges/', request | {'code_word': 'operation goldfish'})['id']}/"
    stage.say(f"The {official['name']} gives the code word, and every line is called at once.")

    def counted(name: str, number: int) -> bool:
        return bool(desk.get(path)["counts"][name] == number)

    calls = [_pick_up(stage, station) for station in prompt]
    for call in calls:
        stage.until("a station to be let in", partial(_has_heard, call, "Press star"))
        call.press("*")
    stage.until("the stations to be ready", lambda: counted("ready", len(prompt)))
    stage.say(f"{len(prompt)} operators have pressed 1 to join, and star for ready to record.")
    stage.say(f"That took {time.monotonic() - began:.0f} seconds. {late['name']} lets it ring.")

    speaker = _pick_up(stage, official)
    stage.until("the roll", partial(_has_heard, speaker, "ready to record"))
    stage.say(f"The official hears: {speaker.lines[-1]}\nThey press 1 to start without it.")
    speaker.press("1")
    stage.until("the countdown", partial(_has_heard, calls[0], "One."))
    speaker.speak(TEXT)
    stage.say(f"{prompt[0]['name']} hears: {' '.join(calls[0].lines[-7:])}")
    stage.stop.wait(2)
    speaker.press("*")

    stage.until("the room to close", lambda: counted("heard", len(prompt)))
    stage.until("our copy of the recording", lambda: desk.get(path)["recording"])
    replay = _pick_up(stage, late)
    stage.until("the late station to hear it", lambda: counted("heard", len(prompt) + 1))
    stage.say(f"{late['name']} picks up at last, and is played the recording.")
    script = stage.until("the script", lambda: stage.phone_of(prompt[0]["id"]).texts)[0]
    stage.say(f"Each station has the announcer's script:\n\n{script.body}\n")
    for call in [*calls, replay]:
        stage.until("the closing words", partial(_has_heard, call, "press 7"))
        call.press("7")
    stage.until("every station to confirm", lambda: counted("aired", len(prompt) + 1))
    stage.say("Every station confirms that it aired the warning.")
    if not replay.played:
        raise WentWrong("The late station was not played the recording.")


def _has_heard(call: Any, words: str) -> bool:
    return words in call.heard


def _pick_up(stage: Stage, contact: dict[str, Any]) -> Any:
    phone = stage.phone_of(contact["id"], "voice")
    ringing = stage.until(
        f"{contact['name']} to ring", lambda: [c for c in phone.calls if c.status == "ringing"]
    )
    call = ringing[-1]
    call.answer()
    stage.until("the greeting", lambda: call.lines)
    call.press("1")
    return call
