"""The sandbox's conferences, driven by Twilio's SDK, against what Twilio documents."""

import time
from urllib.parse import urlsplit

import pytest
import time_machine
from twilio.base.exceptions import TwilioRestException
from twilio.twiml.voice_response import VoiceResponse

from notifications.channels.twilio.client import blocking_client
from notifications.sandbox.server import Sandbox
from tests.support.factories import new_number
from tests.support.outbox import ACCOUNT_SID, AUTH_TOKEN, OUR_NUMBER, twilio_account

APP = "http://127.0.0.1:8000"
EVENTS = {"status_callback": f"{APP}/events", "status_callback_event": "start end join leave mute"}


class Twilio:
    def __init__(self, traveler):
        self.traveler, self.posts = traveler, []
        self.sandbox = Sandbox(ACCOUNT_SID, AUTH_TOKEN, APP, transport=self.app)

    def app(self, method, url, form, headers):
        path = urlsplit(url).path
        self.posts.append((path, form))
        document = f"<Response><Say>Words of {path}</Say></Response>".encode()
        return 500 if path == "/broken" else 200, "text/xml", document

    def told(self, path="/events"):
        return [form for where, form in self.posts if where == path]

    def wait(self, seconds=0):
        self.traveler.shift(seconds)
        while self.sandbox.pump():
            pass

    def join(self, dial=None, **settings):
        response = VoiceResponse()
        response.dial(**dial or {}).conference("room", **settings)
        response.say("After the room")
        response.pause(length=60)
        sid = self.client.calls.create(to=new_number(), from_=OUR_NUMBER, twiml=str(response)).sid
        self.wait()
        (call := self.sandbox.calls_by_sid[sid]).answer()
        self.wait()
        return call

    @property
    def room(self):
        rooms = self.client.conferences
        statuses = ("init", "in-progress", "completed")
        return next(r for one in statuses for r in rooms.list(friendly_name="room", status=one))


@pytest.fixture
def twilio():
    with time_machine.travel(float(int(time.time())), tick=False) as traveler:
        twilio = Twilio(traveler)
        with twilio.sandbox:
            twilio.client = blocking_client(twilio_account(twilio.sandbox))
            yield twilio


def test_a_room_starts_with_two_people_of_whom_one_starts_it(twilio):
    first = twilio.join(start_conference_on_enter=False, wait_url=f"{APP}/hold")
    twilio.join(start_conference_on_enter=False).speak("Too soon")
    assert (twilio.room.status, first.heard) == ("init", "Words of /hold")
    twilio.join().speak("Hello")
    assert (twilio.room.status, first.lines[-1]) == ("in-progress", "Hello")


def test_only_the_first_joiners_callback_counts(twilio):
    twilio.join(participant_label="a", **EVENTS)
    twilio.join(participant_label="b", **EVENTS | {"status_callback": f"{APP}/other"}).hang_up()
    twilio.wait()

    events = twilio.told()
    assert [(e["StatusCallbackEvent"], e.get("ParticipantLabel")) for e in events] == [
        ("participant-join", "a"),
        ("participant-join", "b"),
        ("conference-start", None),
        ("participant-leave", "b"),
    ]
    assert [e["SequenceNumber"] for e in events] == ["1", "2", "3", "4"]
    assert {"ConferenceSid", "FriendlyName", "Timestamp", "Muted", "Hold"} <= set(events[0])
    assert events[-1]["ParticipantCallStatus"] == "completed"
    assert events[-1]["ReasonParticipantLeft"]
    assert twilio.told("/other") == []


def test_a_duplicate_label_or_a_full_room_skips_to_the_next_verb(twilio):
    twilio.join(participant_label="a", max_participants=2)
    assert twilio.join(participant_label="a").heard == "After the room"
    twilio.join(participant_label="b")
    assert twilio.join(participant_label="c").heard == "After the room"


def test_a_room_ends_with_its_leader_and_its_name_can_be_used_again(twilio):
    other, leader = twilio.join(**EVENTS), twilio.join(end_conference_on_exit=True)
    ended = twilio.room
    leader.hang_up()
    twilio.wait()

    assert other.heard == "After the room"
    assert twilio.told()[-1]["ReasonConferenceEnded"]
    assert ended.participants.list() == []
    with pytest.raises(TwilioRestException):
        ended.update(status="completed")
    twilio.join()
    assert twilio.room.sid != ended.sid


def test_keys_are_not_reported_but_star_can_leave(twilio):
    plain, starred = twilio.join(), twilio.join({"hangup_on_star": True, "action": f"{APP}/left"})
    plain.press("1*")
    starred.press("1")
    assert len(twilio.room.participants.list()) == 2
    starred.press("*")
    twilio.wait()
    assert starred.heard == "Words of /left"
    assert "Digits" not in twilio.told("/left")[0]


def test_a_time_limit_ends_the_dial(twilio):
    call = twilio.join({"time_limit": 30})
    twilio.wait(29)
    call.press("5")
    assert call.leg
    twilio.wait(1)
    assert call.heard == "After the room"


def test_the_muted_are_not_heard_until_unmuted_by_label(twilio):
    listener, muted = twilio.join(), twilio.join(muted=True, participant_label="m")
    muted.speak("One")
    twilio.room.participants("m").update(muted=False)
    muted.speak("Two")
    assert listener.heard == "Two"


def test_announcements_go_to_all_or_to_one(twilio):
    first, second = (
        twilio.join(**EVENTS | {"status_callback_event": "announcement"}),
        twilio.join(),
    )
    twilio.room.update(announce_url=f"{APP}/all")
    twilio.room.participants(second.sid).update(announce_url=f"{APP}/one")
    twilio.room.update(announce_url=f"{APP}/broken")
    twilio.wait()
    assert (first.lines, second.lines) == (["Words of /all"], ["Words of /all", "Words of /one"])
    assert twilio.told() == []
    twilio.wait(5)
    assert [e["StatusCallbackEvent"] for e in twilio.told()] == ["announcement-end"] * 2


def test_recording_begins_when_two_are_bridged(twilio):
    twilio.join(record="record-from-start", recording_status_callback=f"{APP}/recorded")
    twilio.wait(100)
    twilio.join()
    twilio.wait(7)
    twilio.room.update(status="completed")
    twilio.wait()

    [told] = twilio.told("/recorded")
    assert (told["RecordingDuration"], told["ConferenceSid"]) == ("7", twilio.room.sid)
    assert told["RecordingStartTime"]


def test_a_failing_hold_document_drops_the_call(twilio):
    assert twilio.join(wait_url=f"{APP}/broken").status == "completed"
    assert twilio.room.status == "completed"


def test_a_list_with_no_status_holds_only_rooms_in_progress(twilio):
    twilio.join(start=False)

    assert twilio.room.status == "init"
    assert twilio.client.conferences.list() == []
