"""Lima's Emergency Alert System: the first local primary is down, and the second airs it."""

import io
import wave
from typing import Any

from directory.sites.models import Station
from notifications.sandbox.server import Sandbox
from warning.demo.stage import Stage, WentWrong
from warning.eas.models import Line

AGENCY = "lima"
TEXT = (
    "This is an invented emergency. Chlorine is leaking from a rail car in south Lima. "
    "Go indoors, close all windows and turn off ventilation."
)


def prepare(sandbox: Sandbox) -> None:
    """EAS equipment answers by itself. The sandbox keeps what it is played, and makes no sound."""
    for line in Line.objects.filter(invented=True):
        sandbox.phone(line.number).behave(calls="answer")


def play(stage: Stage) -> None:
    desk = stage.desks[AGENCY]
    first, second = Line.objects.filter(agency=desk.agency).order_by("station__designation")
    stage.sandbox.phone(first.number).behave(calls="busy")
    body = {"mode": "live", "notifier": "ALLECOEM", "event": "HMW", "locations": ["039003"]}
    message = desk.post("eas-messages/", body | {"valid_minutes": 60, "text": TEXT})
    path = f"eas-messages/{message['id']}/"
    stage.say(f"Header: {message['header']}\nSpoken: {message['script']}")
    stage.say(f"WEA:    {message['wea_short']}\n{first} is busy, so we turn to {second.station}.")

    equipment = stage.sandbox.phone(second.number)
    played = stage.until(
        "the second EAS line", lambda: [wav for call in equipment.calls for wav in call.played]
    )
    with wave.open(io.BytesIO(played[0])) as audio:
        seconds = audio.getnframes() / audio.getframerate()
    stage.say(f"Its equipment takes {seconds:.0f} seconds of audio. The demo never plays it aloud.")
    _reply_aired(stage, second.station)
    stage.until("the confirmation", lambda: desk.get(path)["state"] == "aired")

    relayer = Station.objects.filter(agency=desk.agency, designation=Station.Designation.PN)[0]
    _reply_aired(stage, relayer)
    stage.until("the relay's log entry", lambda: len(_aired(desk.get(path))) == 2)
    stage.say("The other stations have 15 minutes, and are then chased.\n\nTimeline:")
    for entry in desk.get(f"{path}timeline/")["results"]:
        stage.say(f"  {entry['at'][11:19]}  {entry['text']}")
    prepare(stage.sandbox)
    if any(call.played for call in stage.phone_of(second.station.contact_id).calls):
        raise WentWrong("A staff line was played audio.")


def _reply_aired(stage: Stage, station: Station) -> None:
    phone = stage.phone_of(station.contact_id)
    text = stage.until(f"{station}'s text", lambda: phone.texts)[-1]
    stage.say(f"{station} is texted: {' '.join(text.body.split())}\nIt replies: AIRED")
    phone.send("AIRED")


def _aired(message: dict[str, Any]) -> list[Any]:
    return [relay for relay in message["relays"] if relay["aired_at"]]
