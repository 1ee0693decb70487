"""One order across lanes and agencies, in which newer words stop older ones."""

from datetime import datetime, timedelta

import pytest
from django.utils import timezone

from notifications.models import Notification
from tests.support.factories import make_contact
from tests.support.outbox import Desk, to
from tests.support.town import TOWN, residents

pytestmark = [pytest.mark.outbox_only, pytest.mark.slow]


@pytest.fixture(autouse=True)
def _slow_sender(sandbox, settings):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 1


@pytest.fixture
def staff(agency):
    return [make_contact(agency) for _ in range(10)]


def places_of(sandbox, words):
    return [n for n, text in enumerate(sandbox.messages) if words in text.body]


@pytest.mark.parametrize(
    "lesser",
    [{"category": "routine"}, {"mode": "drill"}, {}, {"mode": "drill", "ack": {"need": "all"}}],
)
def test_an_emergency_call_out_goes_before_staffs_lesser_messages(
    other_agency, api_as, desk, clock, sandbox, staff, lesser
):
    residents(other_agency, 3)
    desk.send(to=to(*staff), **lesser).get()

    Desk(api_as(other_agency, "dispatcher"), clock).send(to={"area": TOWN}, text="Tornado")
    clock.advance(seconds=20)

    assert max(places_of(sandbox, "Tornado")) <= 4 and len(sandbox.messages) == 13


def test_a_live_page_goes_before_a_drill_roll_call(agency, desk, clock, sandbox, staff):
    desk.page(*staff, need="all", mode="drill").get()

    desk.page(make_contact(agency), text="Derailment")
    clock.advance(seconds=3)

    assert places_of(sandbox, "Derailment") == [1]


@pytest.mark.parametrize("category", ["emergency", "routine"])
def test_an_emergency_goes_before_an_all_clear(agency, desk, clock, sandbox, category):
    residents(agency, 5, routine_opt_in=True)
    first = desk.send(to={"area": TOWN}, category=category)
    clock.advance(seconds=6)
    first.post("correct", {"kind": "all_clear"})
    clock.settle()

    desk.send(to={"area": TOWN}, text="Tornado")
    clock.advance(seconds=16)

    assert places_of(sandbox, "Tornado") == [6, 7, 8, 9, 10]
    assert len(places_of(sandbox, "ALL CLEAR")) == 5
    assert ("does NOT end" in sandbox.messages[-1].body) == (category == "emergency")


def test_a_new_warning_about_the_same_thing_stops_its_all_clear(agency, desk, clock, sandbox):
    residents(agency, 5)
    first = desk.send(to={"area": TOWN}, reference="spill")
    clock.advance(seconds=6)
    first.post("correct", {"kind": "all_clear"})
    clock.settle()

    desk.send(to={"area": TOWN}, text="Leaking again", reference="spill")
    clock.advance(seconds=12)

    assert "Leaking again" in sandbox.messages[-1].body


def test_a_later_correction_stops_the_earlier(agency, desk, clock, sandbox):
    residents(agency, 6)
    sent = desk.send(to={"area": TOWN})
    clock.advance(seconds=7)
    sent.post("correct", {"kind": "retraction"})
    clock.advance(seconds=2)

    sent.post("correct", {"kind": "all_clear"})
    clock.advance(seconds=20)

    assert max(places_of(sandbox, "CORRECTION")) < min(places_of(sandbox, "ALL CLEAR"))
    assert len(places_of(sandbox, "ALL CLEAR")) == 6


@pytest.mark.parametrize("start", ["2027-03-14T01:30:00-05:00", "2027-11-07T00:30:00-04:00"])
def test_four_hours_are_four_hours_when_daylight_saving_changes(agency, desk, clock, start):
    clock.set(datetime.fromisoformat(start) - timedelta(days=1))
    residents(agency, 1)

    sent = Notification.objects.get(
        pk=desk.send(to={"area": TOWN}, send_at=start, expires_in=4 * 3600).id
    )

    assert sent.expires_at - sent.send_at == timedelta(hours=4)


def test_a_scheduled_call_out_goes_to_those_who_live_there_when_it_starts(
    agency, desk, clock, phones
):
    stays, deleted, moves = residents(agency, 3)
    gone = phones[deleted]
    sent = desk.send(to={"area": TOWN}, send_at=timezone.now() + timedelta(hours=1))
    deleted.delete()
    moves.locations.update(latitude=41)
    (newcomer,) = residents(agency, 1)

    clock.advance(minutes=61)

    for phone in (gone, phones[moves]):
        phone.expect_nothing()
    for home in (stays, newcomer):
        phones[home].expect_text("Hazmat")
    assert (sent.counts["recipients"], sent.state) == (2, "completed")


def test_a_scheduled_call_out_does_not_grow_past_what_needs_approval(agency, desk, clock, sandbox):
    agency.approve_above = 2
    agency.save()
    residents(agency, 2)
    desk.send(to={"area": TOWN}, send_at=timezone.now() + timedelta(hours=1))
    residents(agency, 3)

    clock.advance(minutes=61)

    assert len(sandbox.messages) == 2
