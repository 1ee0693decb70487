from datetime import timedelta

import pytest
from django.utils import timezone

from directory.models import Membership
from notifications.audio.dictation import discard_unkept_takes
from notifications.models import Recording
from notifications.sandbox.carrier.records import Recording as Take
from tests.support.factories import make_contact
from tests.support.outbox import to
from tests.support.sounds import tone


@pytest.fixture
def dispatcher(agency, desk):
    contact = make_contact(agency, "Night dispatcher")
    Membership.objects.update(contact=contact)
    return contact


@pytest.fixture
def call(desk, dispatcher, phones):
    assert desk.api.post("dictations/", {"name": "Boil water"}).json()["state"] == "calling"
    return phones[dispatcher].expect_call()


def state(desk):
    return desk.api.get("dictations/").json()["results"][0]


def speak(call, clock, seconds):
    clock.advance(seconds=5 + seconds)
    call.press("#")
    clock.advance(seconds=6)


def test_a_dispatcher_records_twice_keeps_the_second_and_sends_it(
    agency, desk, call, clock, phones
):
    speak(call.answer().press("1"), clock, 3)
    call.expect_to_hear("Here is your message", "Press 1 to keep it")
    assert state(desk)["state"] == "reviewing"
    speak(call.press("2"), clock, 9)
    call.press("1").expect_to_hear("has not been sent")
    clock.advance(seconds=10)

    kept = state(desk)
    assert kept["state"] == "kept"
    clock.set(timezone.now() + timedelta(hours=2))
    assert [r["id"] for r in desk.api.get("recordings/").json()["results"]] == [kept["recording"]]
    discard_unkept_takes()
    assert Recording.objects.get().name == "Boil water"
    desk.send(to=to(chief := make_contact(agency)), channels=["voice"], recording=kept["recording"])
    assert phones[chief].expect_call().answer().played[0] == call.played[1] != call.played[0]


def test_hanging_up_keeps_nothing(desk, call, clock):
    call.answer().press("1")
    clock.advance(seconds=8)
    call.hang_up()
    clock.advance(seconds=5)

    assert (state(desk)["state"], state(desk)["recording"]) == ("failed", None)
    assert desk.api.get("recordings/").json()["results"] == []


def test_a_silent_take_is_refused_aloud(call, clock, monkeypatch):
    monkeypatch.setattr(Take, "wav", lambda _: tone(loudness=0))
    speak(call.answer().press("1"), clock, 3)

    call.expect_to_hear("It is silent", "Press 1 to record it again")


def test_an_unanswered_call_fails_and_is_not_redialed(desk, call, clock, phones, dispatcher):
    assert desk.api.post("dictations/", {}).status_code == 409
    clock.advance(minutes=3)

    assert state(desk)["error"] == "The call failed: no answer."
    phones[dispatcher].expect_nothing()


def test_only_the_users_own_confirmed_number_is_called(desk, dispatcher):
    assert desk.api.post("dictations/", {"number": "+12025550199"}).status_code == 400
    dispatcher.points.update(confirmed_at=None)
    assert "no confirmed phone number" in desk.api.post("dictations/", {}).text
    Membership.objects.update(contact=None)
    assert "not linked to a contact" in desk.api.post("dictations/", {}).text
