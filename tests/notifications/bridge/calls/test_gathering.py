from directory.models import Point
from notifications.bridge.conference import events
from notifications.bridge.models import Bridge
from tests.support.factories import make_contact, new_number


def test_the_official_rings_first_and_the_bridge_overtakes_a_call_out(
    agency, activate, official, desk, sandbox, settings, clock
):
    settings.TWILIO_ACCOUNTS[0]["calls_per_second"] = 1
    for _ in range(8):
        make_contact(agency, kind="resident", groups=["town"])
    desk.send(to={"groups": ["town"]}, channels=["voice"])
    clock.settle()

    activate().rounds(4)

    called = [Point.objects.filter(address=call.to)[0].contact.name for call in sandbox.calls[1:5]]
    assert called == ["Forecaster", "KAAA", "KBBB", "KCCC"]


def test_voicemail_takes_the_statement_once_and_never_enters_the_room(
    activate, stations, phones, sandbox
):
    phones[stations[0]].behave(calls="voicemail")
    bridge = activate()
    bridge.rounds(2, seconds=59)

    assert not sandbox.rooms
    phones[stations[0]].expect_call().expect_to_hear(
        "from Forecaster, of Weather Office, to be aired now. Leave the beach.",
        "call 8 0 0, 5 5 5, 0 1 0 0 from this phone",
    )
    assert "Leave the beach" not in phones[stations[0]].expect_call().heard
    assert "KAAA is missing: nobody pressed a key" in bridge.timeline


def test_voicemail_does_not_hold_up_a_stations_second_number(activate, stations, phones):
    stations[0].points.create(channel="voice", address=new_number(), position=9)
    bridge = activate()
    call = phones[stations[0]].expect_call().answer()
    bridge.wait(60)
    assert call.heard.count("press 1 to join") == 3 and "Leave the beach" not in call.heard


def test_a_station_is_redialed_before_its_second_number_is_tried(activate, stations, phones):
    first, second = stations[0].points.get(channel="voice").address, new_number()
    stations[0].points.create(channel="voice", address=second, position=9)
    phones[first].behave(calls="busy")
    bridge = activate()
    phones[first].expect_call()
    phones[second].expect_no_call()

    bridge.rounds(seconds=3)
    phones[first].expect_call()
    phones[second].expect_call().answer().press("1")
    assert bridge.leg(stations[0])["in_room"]


def test_stations_that_share_a_number_are_called_once(activate, stations, official, phones):
    shared = stations[0].points.get(channel="voice").address
    stations[1].points.exclude(channel="email").update(address=shared)
    bridge = activate()
    bridge.ready(stations[0])
    phones[shared].expect_no_call()
    assert bridge.counts["ready"] == 2

    bridge.speak(bridge.join(official))
    assert bridge.counts["heard"] == 2
    text = phones[shared].expect_text("Script")
    text.reply(f"ACK {text.code}")
    assert bridge.counts["aired"] == 2


def test_a_station_with_no_usable_number_is_missing_with_the_reason(activate, stations):
    stations[0].points.update(confirmed_at=None)
    stations[1].points.filter(channel="voice").delete()
    assert [(leg["state"], leg["reason"]) for leg in activate().legs[1:]] == [
        ("missing", "its number is not confirmed"),
        ("missing", "has no voice number"),
        ("calling", ""),
    ]


def test_every_leg_has_its_own_label_and_the_same_room_settings(activate, stations, sandbox):
    bridge = activate()
    calls = bridge.ready(*stations)

    [room] = [room for room in sandbox.rooms.values() if room.status == "init"]
    assert len({call.leg.label for call in calls}) == len(room.members) == 3
    assert {(call.leg.muted, call.leg.ends, call.leg.starts) for call in calls} == {
        (True, False, False)
    }
    settings = [dict(one.settings.attrib, participantLabel="") for one in sandbox.rooms.values()]
    assert len(settings) > 1  # The first star emptied the room, which then formed again.
    assert all(one == settings[0] for one in settings)


def test_the_official_hears_who_is_ready_and_who_is_missing(activate, stations, official):
    bridge = activate()
    bridge.ready(stations[0])
    bridge.join(stations[1])

    bridge.join(official).expect_to_hear(
        "1 of 3 stations are ready",
        "Missing: K C C C.",
        "not ready: K B B B.",
        "Ready: K A A A.",
        "read anyway in 116 seconds",
    )
    assert [leg["state"] for leg in bridge.legs[1:]] == ["ready", "joined", "calling"]


def test_the_official_cannot_speak_to_an_empty_room(activate, official):
    bridge = activate()
    bridge.join(official).press("1").expect_to_hear("No station is on the line yet")
    assert bridge.state == "gathering"


def test_a_station_that_drops_is_redialed(activate, stations):
    bridge = activate()
    bridge.join(stations[0]).hang_up()
    bridge.rounds()
    assert bridge.leg(stations[0])["reason"] == "the line dropped"
    bridge.join(stations[0])
    assert bridge.leg(stations[0])["in_room"]


def test_a_line_that_keeps_dropping_is_given_up(activate, stations, phones):
    bridge = activate()
    for _ in range(4):
        bridge.join(stations[0]).hang_up()
        bridge.rounds()
    phones[stations[0]].expect_no_call()
    assert bridge.leg(stations[0])["reason"] == "the line keeps dropping"


def test_a_drop_is_found_when_every_webhook_is_lost(activate, stations, sandbox):
    bridge = activate()
    calls = bridge.ready(*stations)
    sandbox.carrier.webhooks = False
    calls[0].hang_up()
    sandbox.carrier.webhooks = True
    assert bridge.counts["ready"] == 3

    bridge.rounds(seconds=3)
    assert bridge.counts["ready"] == 2
    bridge.join(stations[0])


def test_events_out_of_order_or_twice_change_nothing(activate, stations):
    bridge = activate()
    call = bridge.join(stations[0])
    old, first_room = call.leg.label, call.leg.room.sid
    call.press("*")
    bridge.wait(4)
    row = Bridge.objects.get()
    for event in ("participant-leave", "participant-join", "conference-end") * 2:
        events.heard(row, event, first_room, old)
    bridge.rounds()
    assert (bridge.state, bridge.leg(stations[0])["in_room"]) == ("gathering", True)

    label = call.leg.label
    call.hang_up()
    events.heard(row, "participant-join", first_room, label)
    assert not bridge.leg(stations[0])["in_room"]


def test_a_station_can_phone_in_to_join(activate, stations, phones):
    bridge = activate()
    phones[stations[0]].dial().expect_to_hear("Press 1 to join").press("1")
    assert bridge.leg(stations[0])["in_room"]
