import re

import pytest

from tests.support.bridges import Activation
from tests.support.factories import make_contact


@pytest.fixture
def given(activate, stations, official):
    bridge = activate()
    calls = bridge.ready(*stations)
    bridge.speak(bridge.join(official))
    return bridge, calls


def test_stations_confirm_by_key_or_by_calling_back(given, stations, phones):
    bridge, calls = given
    calls[0].press("1")
    assert bridge.counts["aired"] == 0
    calls[0].press("7")
    calls[1].press("8")
    calls[2].hang_up()
    phones[stations[2]].dial().press("7")
    assert [leg["aired"] for leg in bridge.legs[1:]] == [True, False, True]


def test_stations_confirm_by_reply_link_or_api(given, stations, phones, client):
    bridge, _ = given
    text = phones[stations[0]].expect_text("once aired")
    text.reply("ok")
    assert bridge.counts["aired"] == 0
    text.reply(f"ack {text.code}")
    phones[stations[0]].expect_text("KAAA is down as having aired it")

    link = re.search(r"/answer/\S+", phones[stations[1]].expect_email().get_content())[0]
    assert "We aired it" in client.get(link).text
    client.post(link, {"answer": "acknowledged"})
    bridge.post("aired", contact=stations[2].pk)
    assert bridge.counts["aired"] == 3


def test_a_station_can_hear_it_again(given):
    bridge, calls = given
    calls[0].press("9")
    bridge.wait(10)
    assert len(calls[0].played) == 1


def test_a_long_statement_reaches_the_wires_whole(activate, wire, phones):
    activate(text="Stay off the beach. " * 140 + "That is all.")
    phones[wire].expect_email("That is all.")
    phones[wire].expect_text("whole text is in our email")


def test_a_drill_is_labeled_throughout_and_never_reaches_the_wires(
    activate, stations, official, wire, phones, sandbox
):
    bridge = activate(mode="drill")
    calls = bridge.ready(*stations)
    bridge.join(official).press("2")
    bridge.until("completed", seconds=4)

    phones[wire].expect_nothing()
    assert all(text.body.startswith("DRILL") for text in sandbox.messages)
    phones[stations[0]].expect_text("Do not air it", "Script")
    phones[stations[0]].expect_email("DRILL", "Do not air it")
    unlabeled = [line for line in calls[0].lines if "This is a drill. Do not air it." not in line]
    assert unlabeled == ["Five.", "Four.", "Three.", "Two.", "One."]
    assert bridge.post("aired", contact=stations[0].pk).status_code == 409


def test_a_drill_cannot_displace_a_live_message(activate, desk, body):
    live = activate()
    assert desk.api.post("bridges/", body | {"mode": "drill"}).status_code == 409
    assert live.state == "gathering"


def test_a_live_message_displaces_a_drill_and_is_not_called_its_update(activate, stations, phones):
    drill, live = activate(mode="drill"), activate()
    assert (drill.state, live.supersedes) == ("superseded", None)


@pytest.mark.slow
def test_an_update_takes_over_the_lines_that_are_waiting(activate, stations, wire, phones):
    first = activate()
    calls = first.ready(*stations[:2])
    ringing = phones[stations[2]].expect_call()

    update = activate(text="The first wave has arrived.")
    update.rounds()

    assert (first.state, update.supersedes, ringing.status) == ("superseded", first.id, "canceled")
    assert update.counts["joined"] == 2
    update.join(stations[2]).expect_to_hear("an update")
    update.wait(5)
    update.post("start")
    update.until("completed", seconds=4)
    assert "Leave the beach" not in calls[0].expect_to_hear("first wave has arrived").heard
    phones[stations[0]].expect_no_call()
    phones[stations[0]].expect_text("UPDATE")
    phones[wire].expect_text("update", "first wave")


def test_an_update_stops_the_old_recording_going_out(activate, stations, official, phones):
    first = activate()
    first.ready(*stations[:2])
    first.speak(first.join(official), seconds=2)
    assert first.state == "replaying"
    old_call = phones[stations[2]].expect_call()

    update = activate(text="The warning is over.")
    assert old_call.status == "canceled"
    assert update.join(stations[2]).played == []


def test_cancelling_tells_everyone_not_to_air_it(activate, stations, wire, phones, sandbox):
    bridge = activate()
    [call] = bridge.ready(stations[0])
    assert bridge.post("cancel", reason="Wrong coast.").json()["state"] == "cancelled"
    bridge.rounds(3, seconds=5)

    call.expect_to_hear("withdrawn. Do not air it.")
    phones[stations[1]].expect_text("withdrawn. Do not air it.")
    phones[wire].expect_text("withdrawn", "Leave the beach.")
    assert sandbox.live_calls == 0


@pytest.fixture
def eoc(agency, desk, clock, phones):
    staff = [make_contact(agency, name, groups=["eoc"]) for name in ("Fire", "Police", "Roads")]
    body = {"mode": "live", "group": "eoc", "text": "Flood briefing"}
    return Activation.requested(desk.api, clock, phones, body), staff


def test_any_group_can_be_bridged_and_all_may_speak(eoc, phones):
    bridge, staff = eoc
    fire, police = bridge.join(staff[0]), bridge.join(staff[1])
    phones[staff[2]].expect_call().answer().expect_to_hear("Flood briefing").press("2")
    fire.speak("Two roads are closed.")
    police.expect_to_hear("Two roads are closed.").speak("Understood.")
    fire.expect_to_hear("Understood.")
    assert bridge.leg(staff[2])["reason"] == "declined"

    bridge.post("end")
    bridge.rounds(3, seconds=3)
    assert (fire.status, bridge.state) == ("completed", "completed")
    assert bridge.recording


def test_a_member_who_drops_is_redialed_and_one_who_leaves_is_not(eoc, phones):
    bridge, staff = eoc
    calls = [bridge.join(one) for one in staff]
    calls[0].hang_up()
    calls[1].press("*")
    bridge.rounds(2, seconds=15)
    phones[staff[0]].expect_call()
    phones[staff[1]].expect_no_call()


def test_nobody_is_redialed_when_everyone_hangs_up(eoc, sandbox):
    bridge, staff = eoc
    for call in [bridge.join(one) for one in staff]:
        call.hang_up()
        bridge.rounds()
    bridge.rounds(seconds=20)
    assert (bridge.state, len(sandbox.calls)) == ("completed", 3)


@pytest.mark.parametrize("group", ["town", "stations"])
def test_a_group_is_no_way_round_approval_or_the_code_word(agency, stations, desk, group):
    make_contact(agency, kind="resident", groups=["town"])
    response = desk.api.post("bridges/", {"mode": "live", "group": group, "text": "Hello"})
    assert (response.status_code, list(response.data)) == (400, ["group"])
