"""A call-out's texts spread over a pool of senders."""

from collections import Counter

import pytest

from directory.models import OptOut
from notifications.channels.pool import members_for
from notifications.channels.provider import Route
from notifications.sandbox.carrier.records import Refusal
from tests.support.factories import make_contact
from tests.support.outbox import OUR_NUMBER, standing_alarms, wait_closely
from tests.support.town import TOWN, residents

SECOND, THIRD, PAGES = "+18005550101", "+18005550102", "+18005550199"


@pytest.fixture
def account(sandbox, settings):
    pool = [(SECOND, 1, ""), (THIRD, 2, "MG" + "3" * 32)]
    settings.TWILIO_ACCOUNTS[0] |= {"sms_per_second": 1, "page_number": PAGES, "pool": pool}
    return settings.TWILIO_ACCOUNTS[0]


def senders(sandbox, words):
    return {message.to: message.sender for message in sandbox.messages if words in message.body}


def test_phones_are_shared_out_by_rate_and_only_a_new_senders_share_moves():
    phones = [f"+1{300 + n // 10_000}555{n % 10_000:04}" for n in range(40_000)]
    pool = [Route("sms", 0, f"+1800555010{n}", rate) for n, rate in enumerate([1, 3, 4, 2])]

    before, after = members_for(phones, pool[:3]), members_for(phones, pool)

    assert [round(Counter(after)[n] / 4000, 1) for n in range(4)] == [1, 3, 4, 2]
    assert {new for old, new in zip(before, after, strict=True) if old != new} == {3}
    # The same on every machine and in every release, or people would hear from a new number.
    assert after[:12] == [2, 2, 2, 2, 2, 1, 3, 3, 3, 1, 0, 3]


@pytest.mark.slow
@pytest.mark.outbox_only
def test_each_keeps_its_own_rate_and_a_phone_always_hears_from_the_same(
    agency, desk, sandbox, clock, account
):
    residents(agency, 40)
    body = {"to": {"area": TOWN}, "text": "First."}
    assert desk.preview(**body)["estimated_seconds"] == 10

    callout = desk.send(**body)
    clock.advance(seconds=4)
    early = Counter(senders(sandbox, "First").values())
    assert early.keys() == {OUR_NUMBER, SECOND, THIRD}
    assert 4 <= early[OUR_NUMBER] == early[SECOND] <= 5 and 8 <= early[THIRD] <= 10
    clock.advance(seconds=30)
    callout.post("correct")
    desk.send(to={"area": TOWN}, text="Second.")
    clock.advance(minutes=2)

    first = senders(sandbox, ": First")
    assert len(first) == 40 and first == senders(sandbox, "Second") == senders(sandbox, "Disregard")
    assert sandbox.services == {THIRD: "MG" + "3" * 32}


@pytest.mark.outbox_only
def test_pages_keep_their_own_number_and_a_stop_to_the_pool_stops_call_outs_alone(
    agency, desk, sandbox, clock, account
):
    officer = make_contact(agency, sms="+18595550101")
    sandbox.text_from("+18595550101", "STOP", SECOND)
    clock.settle()
    desk.page(officer)
    clock.advance(seconds=2)

    assert OptOut.objects.get().scope == "bulk"
    assert senders(sandbox, "Hazmat") == {"+18595550101": PAGES}


@pytest.mark.outbox_only
@pytest.mark.parametrize("left", [0, 1])
def test_those_whose_sender_leaves_the_pool_midway_are_still_sent_to(
    agency, desk, clock, account, left
):
    residents(agency, 20)
    callout = desk.send(to={"area": TOWN})
    account["pool"] = account["pool"][:left]
    clock.advance(seconds=40)

    assert callout.counts["reached"] == 20


@pytest.mark.slow
def test_the_usual_number_takes_over_from_a_sender_that_fails(
    agency, desk, sandbox, clock, account, monkeypatch
):
    create = sandbox.create_message

    def refusing(form):
        if form["From"] == THIRD:
            raise Refusal(400, 21606, "The From number cannot text.")
        return create(form)

    monkeypatch.setattr(sandbox, "create_message", refusing)
    residents(agency, 20)
    callout = desk.send(to={"area": TOWN})
    wait_closely(clock, 40)

    assert callout.counts["reached"] == len(sandbox.messages) == 20
    assert f"Texts from {THIRD} are failing" in standing_alarms(desk.api)["route-failing"]["text"]


@pytest.mark.outbox_only
def test_a_second_try_comes_from_the_same_sender(agency, desk, sandbox, phones, clock, account):
    for n in range(6):
        resident = make_contact(agency, kind="resident", groups=["town"], sms=f"+1859555010{n}")
        phones[resident].behave(sms_error=30003 if n else None)
    desk.send(to={"groups": ["town"]})
    clock.advance(minutes=10)

    used = {(message.to, message.sender) for message in sandbox.messages}
    assert len(sandbox.messages) > 6 and len({sender for _, sender in used}) > 1
    assert len(used) == 6
