"""What a bridge does when nobody acts. Use under its lock."""

from django.utils import timezone

from notifications.bridge.conference import events
from notifications.bridge.flow import notices, stages
from notifications.bridge.flow.reading import SLOWEST
from notifications.bridge.flow.roll import Roll, roll_of
from notifications.bridge.models import Bridge, Line, Speaker, Stage
from notifications.bridge.models.bridge import IN_ROOM

STARTING_SECONDS = 25
# For the official to come back, before the typed statement is read instead.
RETURN_SECONDS = 45
REPLAY_SECONDS = 20 * 60


def meet(bridge: Bridge) -> None:
    roll = roll_of(bridge)
    if bridge.state in IN_ROOM and timezone.now() >= bridge.ends_by:
        stages.finish(bridge, "Its time was up.", whole=False)
    elif step := _STEPS.get(Stage(bridge.state)):
        step(bridge, roll)


def _gathering(bridge: Bridge, roll: Roll) -> None:
    overdue = bridge.starts_by is not None and timezone.now() >= bridge.starts_by
    lost = roll.official is None or roll.official.state == Line.MISSING
    settled = not roll.having(Line.CALLING, Line.JOINED)
    if bridge.text and (overdue or (lost and settled)):
        why = "The official cannot be reached." if lost else "Nobody started it in time."
        bridge.record("overdue", why)
        stages.start(bridge, Speaker.TYPED)
    elif overdue and lost:
        stages.fail(bridge, "The official cannot be reached, and typed no statement.")


def _starting(bridge: Bridge, roll: Roll) -> None:
    speaks = bridge.speaker == Speaker.OFFICIAL
    if speaks and not roll.official_present:
        bridge.speaker, bridge.broken = "", bool(bridge.room_sid)
        back = Stage.INTERRUPTED if bridge.countdowns else Stage.GATHERING
        bridge.move_to(back, "The official's line dropped before the countdown.")
    elif bridge.has_lasted(STARTING_SECONDS):
        stages.finish(bridge, "The countdown could not be played to the room.", whole=False)


def _live(bridge: Bridge, roll: Roll) -> None:
    if bridge.two_way:
        legs = [*roll.stations, *filter(None, [roll.official])]
        ringing = any(leg.state == Line.CALLING and leg.dial_id for leg in legs)
        if not (roll.present or roll.official_present or ringing):
            stages.finish(bridge, "Nobody is on the call.")
    elif bridge.speaker == Speaker.TYPED:
        if events.has_been_read(bridge, SLOWEST, margin=15):
            stages.finish(bridge, "The statement has had time to be read.")
    elif not roll.official_present:
        bridge.move_to(Stage.INTERRUPTED, "The official's line dropped. The room stays open.")


def _interrupted(bridge: Bridge, roll: Roll) -> None:
    if not bridge.has_lasted(RETURN_SECONDS * (2 if roll.official_present else 1)):
        return
    if bridge.text:
        stages.start(bridge, Speaker.TYPED)
    else:
        stages.finish(bridge, "The official did not come back. What they said must serve.")


def _replaying(bridge: Bridge, roll: Roll) -> None:
    lacking = roll.without_message
    waiting = [leg for leg in lacking if leg.state != Line.MISSING or leg.dial_at]
    nothing_to_play = not (stages.playback(bridge) or bridge.awaits_recording)
    # Those who were in the room say so only as they leave it.
    if nothing_to_play and not any(leg.from_start for leg in waiting):
        waiting = []
    if not waiting or bridge.has_lasted(REPLAY_SECONDS):
        have = len(roll.stations) - len(lacking)
        stages.close(bridge, Stage.COMPLETED, f"{have} of {len(roll.stations)} have the message.")
        notices.report(bridge, "Nothing was recorded." if nothing_to_play else "")


_STEPS = {
    Stage.GATHERING: _gathering,
    Stage.STARTING: _starting,
    Stage.LIVE: _live,
    Stage.INTERRUPTED: _interrupted,
    Stage.REPLAYING: _replaying,
}
