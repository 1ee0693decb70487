"""A call counts only once its message has played."""

import pytest

from tests.support.factories import make_contact
from tests.support.outbox import to

pytestmark = pytest.mark.outbox_only


@pytest.fixture
def home(agency, phones):
    person = make_contact(agency, kind="resident", voice="+18595550101")
    phones[person].behave(calls="answer")
    return person


def test_a_call_whose_script_is_lost_is_redialed(desk, clock, sandbox, home):
    sandbox.carrier.lose_scripts = 1
    sent = desk.send(to=to(home), channels=["voice"])
    clock.advance(seconds=10)
    assert sent.counts["reached"] == 0

    clock.advance(minutes=3)

    assert (len(sandbox.calls), sent.counts["reached"]) == (2, 1)


def test_one_that_never_plays_is_unreached_and_still_gets_a_correction(desk, clock, sandbox, home):
    sandbox.carrier.lose_scripts = 99
    sent = desk.send(to=to(home), channels=["voice"])

    clock.advance(minutes=5)

    assert (sent.state, sent.counts["failed"]) == ("completed", 1)
    assert sent.post("correct").json()["counts"]["recipients"] == 1


def test_hanging_up_after_the_message_is_being_reached(desk, clock, phones, home):
    sent = desk.send(to=to(home), channels=["voice"])
    clock.advance(seconds=8)

    phones[home].expect_call().hang_up()

    assert (sent.state, sent.counts["reached"]) == ("completed", 1)


@pytest.mark.parametrize(
    ("habit", "reached"), [({"calls": "voicemail"}, 0), ({"calls": "answer", "keys": "1"}, 1)]
)
def test_behind_an_extension_only_a_key_counts(desk, clock, phones, home, habit, reached):
    home.points.update(extension="204")
    phones[home].behave(**habit)
    sent = desk.send(to=to(home), channels=["voice"])

    clock.advance(minutes=10)

    assert (sent.state, sent.counts["reached"]) == ("completed", reached)


def test_the_longest_message_in_wide_characters_fits_the_carriers_limit(desk, clock, phones, home):
    home.language = "zh"
    home.save()
    phones[home].behave(calls="ring")
    desk.send(
        to=to(home), channels=["voice"], translations={"zh": "撤离" * 5000}, expires_in=86_400
    )
    call = phones[home].expect_call().answer().press("9")
    called_back = phones[home].dial()

    for one in (call, called_back):
        assert one.error == "" and "撤离" in one.heard
