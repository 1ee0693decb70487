"""The official waits outside the room, where keys can be heard, listening to the roll."""

from django.utils import timezone

from directory.base.errors import Conflict
from notifications.bridge.calls.words import ask, labeled, leg_url, names
from notifications.bridge.flow import stages
from notifications.bridge.flow.roll import roll_of
from notifications.bridge.models import Bridge, Leg, Line, Speaker, Stage
from notifications.content.speech import VoiceResponse

# A longer list would be stale before it ended.
_NAMES = 6


def lobby(leg: Leg, opening: str = "", everyone: bool = False) -> VoiceResponse:
    bridge, response = leg.bridge, VoiceResponse()
    roll, most = roll_of(bridge), 1000 if everyone else _NAMES
    ready = roll.having(Line.READY)
    parts = [opening, f"{len(ready)} of {len(roll.stations)} stations are ready to record."]
    lists = {
        "Missing": roll.having(Line.MISSING, Line.CALLING),
        "On the line but not ready": roll.having(Line.JOINED),
        "Ready": ready if len(ready) < len(roll.stations) else [],
    }
    parts += [f"{title}: {names(legs, most)}." for title, legs in lists.items() if legs]
    if bridge.state == Stage.INTERRUPTED:
        parts = [opening, "Your line left the room. Press 3 if you had finished."]
    words = " ".join([*filter(None, parts), _keys(bridge)])
    ask(response, labeled(bridge, words), leg_url(leg, "menu"), timeout=3)
    response.redirect(leg_url(leg, "next"))
    return response


def _keys(bridge: Bridge) -> str:
    keys = "Press 1 to speak after a countdown, or 9 for every name."
    if not bridge.text:
        return keys
    keys += " Press 2 to have the typed statement read."
    if bridge.state != Stage.GATHERING or not bridge.starts_by:
        return keys
    seconds = max(0, round((bridge.starts_by - timezone.now()).total_seconds()))
    return f"{keys} It will be read anyway in {seconds} seconds."


def act(leg: Leg, digits: str) -> str:
    """Returns why the key could not be obeyed, if so."""
    bridge = leg.bridge
    if bridge.state not in (Stage.GATHERING, Stage.INTERRUPTED):
        return ""
    try:
        if speaker := {"1": Speaker.OFFICIAL, "2": Speaker.TYPED}.get(digits):
            stages.start(bridge, speaker, leg)
        elif digits == "3" and bridge.state == Stage.INTERRUPTED:
            stages.end(bridge, leg)
    except Conflict as conflict:
        return str(conflict)
    return ""


def parting_words(bridge: Bridge) -> str:
    late = [leg for leg in roll_of(bridge).without_message if not leg.from_start]
    rest = f" Still to be given it: {names(late, _NAMES)}." if late else ""
    return f"The room has closed.{rest} You will get a report in writing."
