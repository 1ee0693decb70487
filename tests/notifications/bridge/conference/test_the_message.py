from datetime import timedelta

import pytest

from notifications.bridge.conference import events
from notifications.bridge.models import Bridge
from notifications.models import Recording
from notifications.sandbox.carrier.room import Room
from tests.support.bridges import Activation


def test_the_recording_holds_the_message_and_not_the_waiting(activate, stations, official):
    bridge = activate()
    calls, speaker = bridge.ready(*stations), bridge.join(official)
    bridge.rounds(seconds=90)

    bridge.speak(speaker, "Move to high ground now.", seconds=20)

    for call in calls:
        call.expect_to_hear("Five. Four. Three. Two. One. Move to high ground now.", "the end of")
    assert 20 <= Recording.objects.get().seconds <= 25
    assert (bridge.state, bridge.counts["heard"]) == ("completed", 3)
    assert bridge.recording == Recording.objects.get().url


def test_the_desk_starts_it_for_the_official(activate, stations, official):
    bridge = activate()
    [call], speaker = bridge.ready(stations[0]), bridge.join(official)
    assert bridge.post("start").json()["speaker"] == "official"
    assert bridge.post("start").status_code == 409
    bridge.until("live")
    speaker.speak("Go inland.")

    assert bridge.post("end").status_code == 200
    bridge.rounds()
    call.expect_to_hear("One. Go inland.", "end of the message")


def test_the_typed_statement_is_read_at_the_officials_key(activate, stations, official):
    bridge = activate(text="Waves <Hangup/> & surges")
    calls = bridge.ready(*stations)
    bridge.join(official).press("2")
    bridge.until("completed", seconds=8)

    calls[0].expect_to_hear("One. This is a message from Forecaster, of Weather Office. Waves <H")
    assert {leg["heard"] for leg in bridge.legs[1:]} == {"live"}
    assert bridge.recording


def test_it_is_read_when_the_official_cannot_be_reached(activate, stations, official, phones):
    phones[official].behave(calls="busy")
    bridge = activate()
    calls = bridge.ready(*stations)
    bridge.rounds(7)

    for call in calls:
        call.expect_to_hear("Leave the beach. I repeat. Leave the beach.")
    bridge.until("completed", seconds=8)
    assert {leg["heard"] for leg in bridge.legs[1:]} == {"live"}


def test_it_is_read_when_the_official_never_starts(activate, stations, official):
    bridge = activate()
    call = bridge.join(stations[0])
    bridge.join(official)
    bridge.rounds(seconds=119)
    assert bridge.state == "gathering"
    bridge.rounds(3)
    call.expect_to_hear("Leave the beach.")


def test_a_lone_station_is_read_it_without_a_room(activate, stations):
    bridge = activate()
    [call] = bridge.ready(stations[0])
    bridge.post("start")
    bridge.rounds(2, seconds=20)
    call.expect_to_hear("Leave the beach.")
    assert bridge.leg(stations[0])["heard"] == "text"


def test_late_and_missed_stations_get_the_recording(activate, stations, official, phones):
    early, late, missed = stations
    phones[missed].behave(calls="busy")
    bridge = activate()
    bridge.ready(early)
    speaker = bridge.join(official).press("1")
    bridge.until("live")
    latecomer = bridge.join(late).expect_to_hear("The message has begun")
    bridge.rounds(2, seconds=5)
    for _ in "12":
        phones[missed].expect_call()
    phones[missed].behave(calls="ring")
    speaker.press("*").expect_to_hear("Still to be given it: K B B B, K C C C")
    bridge.rounds(3)

    called_back = bridge.join(missed).expect_to_hear("ready to record it")
    bridge.until("completed", seconds=8)

    ours = Recording.objects.get().file.read()
    assert latecomer.played == called_back.played == [ours]
    assert [leg["heard"] for leg in bridge.legs[1:]] == ["live", "recording", "recording"]
    phones[official].expect_text("3 of 3 stations have the message")


def test_with_no_recording_the_late_hear_the_typed_text(
    activate, stations, official, sandbox, monkeypatch
):
    class Forgetful(dict):
        def __setitem__(self, *_):
            pass

    monkeypatch.setattr(sandbox, "recordings", Forgetful())
    bridge = activate()
    bridge.ready(*stations[:2])
    bridge.speak(bridge.join(official), seconds=5)
    late = bridge.join(stations[2]).expect_to_hear("Stay on the line")
    bridge.until("completed", seconds=8)

    late.expect_to_hear("Leave the beach.")
    assert (bridge.leg(stations[2])["heard"], bridge.recording) == ("text", None)


@pytest.mark.slow
def test_a_station_never_reached_is_reported(activate, stations, official, phones):
    phones[stations[2]].behave(calls="busy")
    bridge = activate()
    bridge.ready(*stations[:2])
    bridge.speak(bridge.join(official))
    bridge.until("completed", seconds=60)
    phones[official].expect_text("2 of 3", "NOT REACHED: KCCC (busy)")


@pytest.fixture
def cut_off(activate, stations, official):
    bridge = activate()
    calls, speaker = bridge.ready(*stations), bridge.join(official).press("1")
    bridge.until("live")
    speaker.speak("A wave").hang_up()
    bridge.rounds()
    assert bridge.state == "interrupted"
    return bridge, calls[0].expect_to_hear("official's line has dropped")


def test_the_official_is_redialed_to_a_room_that_stayed_open(cut_off, official):
    bridge, station = cut_off
    bridge.speak(bridge.join(official), "A wave is coming.")
    station.expect_to_hear("One. A wave is coming.")
    assert bridge.counts["heard"] == 3


def test_the_official_who_hung_up_may_say_that_they_had_finished(cut_off, official):
    bridge, _ = cut_off
    bridge.join(official).press("3")
    bridge.until("completed")
    assert bridge.counts["heard"] == 3


def test_the_statement_is_read_if_the_official_does_not_come_back(cut_off):
    bridge, station = cut_off
    bridge.rounds(seconds=45)
    bridge.until("live")
    events.heard(Bridge.objects.get(), "announcement-end", "", "")  # The earlier one's, late.
    assert bridge.state == "live"
    station.expect_to_hear("Leave the beach.")


def test_it_all_happens_with_no_conference_events(activate, stations, monkeypatch, sandbox):
    monkeypatch.setattr(Room, "tell", lambda *_, **__: None)
    bridge = activate()
    bridge.ready(*stations)
    sandbox.rooms[list(sandbox.rooms)[-1]].settings.attrib.pop("recordingStatusCallback")
    bridge.post("start")
    bridge.until("completed", seconds=8)
    bridge.rounds(2, seconds=3)
    assert {leg["heard"] for leg in bridge.legs[1:]} == {"live"}
    assert bridge.recording


def test_each_is_read_it_alone_if_the_countdown_never_plays(activate, stations, monkeypatch):
    monkeypatch.setattr(Room, "announce", lambda *_: None)
    bridge = activate()
    calls = bridge.ready(*stations)
    bridge.post("start")
    bridge.until("completed", seconds=8)
    calls[0].expect_to_hear("Leave the beach.")
    assert {leg["heard"] for leg in bridge.legs[1:]} == {"text"}


@pytest.mark.slow
def test_a_room_ends_by_itself(activate, stations, official, sandbox):
    bridge = activate()
    bridge.ready(*stations)
    bridge.join(official).press("1")
    bridge.until("live")
    bridge.rounds(seconds=17 * 60)
    bridge.rounds(2, seconds=60)
    assert {room.status for room in sandbox.rooms.values()} == {"completed"}
    assert sandbox.live_calls == 0
    assert not Bridge.objects.get().room_open


def test_a_room_ends_even_if_we_are_down(activate, stations, sandbox, clock):
    bridge = activate()
    calls = bridge.ready(*stations)
    sandbox.carrier.webhooks = False
    clock.set(Bridge.objects.get().ends_by + timedelta(seconds=40))
    assert {call.status for call in calls} == {"completed"}


def test_with_no_official_and_no_statement_it_fails_aloud(official, stations, phones, desk, clock):
    caller = phones[official].dial().press("480913#").press("1")
    station = phones[stations[0]].expect_call().answer().press("1")
    phones[official].behave(calls="busy")
    caller.hang_up()

    bridge = Activation(desk.api, clock, phones, Bridge.objects.get().pk)
    bridge.until("failed", seconds=45)
    bridge.rounds()
    station.expect_to_hear("nothing to air")
    phones[official].expect_text("FAILED")


def test_a_message_that_was_only_spoken_reaches_the_wires_as_a_link(
    official, stations, wire, phones, desk, clock
):
    caller = phones[official].dial().press("480913#").press("1")
    bridge = Activation(desk.api, clock, phones, Bridge.objects.get().pk)
    bridge.ready(*stations)
    bridge.speak(caller)
    phones[wire].expect_email(bridge.recording)


def test_a_spoken_message_is_kept_when_everyone_simply_hangs_up(
    official, stations, phones, desk, clock
):
    caller = phones[official].dial().press("480913#").press("1")
    bridge = Activation(desk.api, clock, phones, Bridge.objects.get().pk)
    calls = bridge.ready(*stations)
    caller.press("1")
    bridge.until("live")
    bridge.wait(20)
    for call in (caller, *calls):
        call.hang_up()
    bridge.rounds(3)

    again = bridge.join(stations[0])
    bridge.wait(10)
    assert (bridge.state, len(again.played)) == ("replaying", 1)
