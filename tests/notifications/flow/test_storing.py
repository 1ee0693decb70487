"""Sending while the audience is still being written. A slice here is three people."""

from collections import Counter
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from directory.models import Contact, Location, Place
from notifications.audience.rows import Rows
from notifications.compose.drafts import Draft
from notifications.compose.narrowing import narrow, spare
from notifications.compose.sending import send
from notifications.flow import lifecycle, shrinking, storing
from notifications.flow.receipts import apply_receipts
from notifications.models import Backlog, Lane, Notification
from notifications.workers.drain import DRAINS
from tests.support.factories import make_contact
from tests.support.outbox import Sent, standing_alarms
from tests.support.shapes import box
from tests.support.town import TOWN

pytestmark = pytest.mark.outbox_only


@pytest.fixture(autouse=True)
def _small_slices(monkeypatch):
    monkeypatch.setattr(storing, "SLICE", 3)
    monkeypatch.setitem(storing.LATER_SLICE, connection.vendor, 3)
    monkeypatch.setattr(shrinking, "_BATCH", 4)


def resident(agency, north, number, **given):
    at = (39 + north / 300, -84.5)
    return make_contact(agency, f"Home {north}", kind="resident", at=at, sms=number, **given)


@pytest.fixture
def numbers(agency):
    """Of eleven residents, nearest first. They were added in another order."""
    for north in (7, 2, 9, 0, 4, 10, 1, 8, 3, 6, 5):
        resident(agency, north, f"+185955501{north:02}", groups=["town"])
    return [f"+185955501{north:02}" for north in range(11)]


def texted(sandbox, words=""):
    return [message.to for message in sandbox.messages if words in message.body]


def send_what_is_written(sandbox):
    DRAINS[Lane.BULK].run(patient=False)
    sandbox.pump()
    apply_receipts()


def steps(count):
    for _ in range(count):
        assert storing.work_off_backlog()


def test_the_nearest_are_sent_to_before_the_rest_are_even_found(desk, sandbox, numbers):
    answer = desk.request(to={"area": TOWN}).data
    send_what_is_written(sandbox)

    assert (answer["state"], answer["growing"], answer["counts"]["recipients"]) == (
        "active",
        True,
        3,
    )
    assert texted(sandbox) == numbers[:3]
    assert Notification.objects.get().state == "active"
    steps(1)
    assert Notification.objects.get().counts.items() >= {"recipients": 11, "pending": 8}.items()

    callout = Sent(desk.api, desk.clock, answer["id"])
    assert (callout.state, callout.growing, callout.counts["reached"]) == ("completed", False, 11)
    assert texted(sandbox) == numbers
    assert "All its people are written: 11." in callout.timeline


def test_a_large_group_is_written_in_slices_too(desk, sandbox, numbers):
    callout = desk.send(to={"groups": ["town"]})

    assert Notification.objects.get().growing
    assert callout.counts["reached"] == 11 and sorted(texted(sandbox)) == numbers


def test_an_area_with_many_homes_around_it_and_none_in_it_is_still_refused(desk, numbers):
    ring = TOWN["coordinates"] + box(-84.51, 38.99, -84.49, 39.045)["coordinates"]

    response = desk.request(to={"area": {"type": "Polygon", "coordinates": ring}})

    assert response.status_code == 400 and "nobody" in str(response.data)
    assert not Notification.objects.exists()


@pytest.mark.parametrize("before", range(1, 4))
def test_a_crash_in_any_slice_misses_and_doubles_nobody(
    desk, sandbox, numbers, monkeypatch, before
):
    callout, write = desk.send(to={"area": TOWN}), Rows.write
    steps(before)

    def dying(rows):
        write(rows)
        raise OperationalError("The server closed the connection.")

    with monkeypatch.context() as patch, pytest.raises(OperationalError):
        patch.setattr(Rows, "write", dying)
        steps(1)

    assert callout.counts["recipients"] == callout.counts["reached"] == 11
    assert texted(sandbox) == numbers


def test_two_workers_that_work_out_the_same_step_take_it_once(desk, sandbox, numbers, monkeypatch):
    callout, jobs = desk.send(to={"area": TOWN}), dict(storing._JOBS)

    def overtaken(one, step):
        commit = jobs[step.job](one, step)
        with monkeypatch.context() as patch:
            patch.setattr(storing, "_JOBS", jobs)
            assert storing.take_step(Notification.objects.get())
        return commit

    monkeypatch.setattr(storing, "_JOBS", dict.fromkeys(jobs, overtaken))
    while Backlog.objects.exists():
        assert not storing.work_off_backlog()

    assert callout.counts["recipients"] == 11 and texted(sandbox) == numbers


def test_a_fault_of_ours_in_a_slice_raises_an_alarm(desk, numbers, monkeypatch):
    callout = desk.send(to={"area": TOWN})
    monkeypatch.setattr(Rows, "write", lambda rows: 1 / 0)

    assert (callout.state, callout.growing) == ("active", True)
    assert f"Call-out {callout.id} is held up" in standing_alarms(desk.api)["fault"]["text"]


@pytest.mark.parametrize("first_has_gone", [False, True])
def test_a_phone_shared_across_slices_gets_one_text_for_both(
    agency, desk, sandbox, numbers, first_has_gone
):
    resident(agency, 12, numbers[0])
    callout = desk.send(to={"area": TOWN})
    if first_has_gone:
        send_what_is_written(sandbox)
    steps(4)

    assert (callout.state, callout.counts["reached"]) == ("completed", 12)
    assert texted(sandbox) == numbers


def test_the_area_is_the_one_that_was_sent_whatever_becomes_of_its_place(agency, desk, numbers):
    Place.objects.create(agency=agency, slug="a", name="A", kind="zone", geometry=TOWN)
    callout = desk.send(to={"places": ["a"]})
    Place.objects.all().delete()

    assert callout.counts["reached"] == 11


@pytest.mark.parametrize("later", [False, True])
def test_those_who_are_sent_to_are_those_who_were_approved(
    agency, api_as, desk, sandbox, clock, numbers, later
):
    agency.approve_above = 10
    agency.save()
    send_at = (timezone.now() + timedelta(minutes=5)).isoformat() if later else None
    answer = desk.request(to={"area": TOWN}, send_at=send_at).data
    assert (answer["state"], answer["counts"]["recipients"]) == ("awaiting_approval", 11)
    assert "a call-out to 11 people" in Notification.objects.get(kind="page").text

    newcomer = resident(agency, 99, "+18595550150")
    Location.objects.filter(contact=newcomer).update(latitude=39.01)
    api_as(agency, "approver").post(f"notifications/{answer['id']}/approve/")
    clock.advance(minutes=6)

    assert texted(sandbox) == numbers


def test_one_for_later_is_counted_now_and_found_again_when_it_starts(
    agency, desk, sandbox, clock, numbers
):
    callout = desk.send(
        to={"area": TOWN}, send_at=(timezone.now() + timedelta(hours=1)).isoformat()
    )
    assert (callout.state, callout.counts["recipients"]) == ("scheduled", 11)

    resident(agency, 12, "+18595550112")
    Contact.objects.filter(name="Home 1").update(active=False)
    clock.advance(minutes=61)

    assert texted(sandbox) == [numbers[0], *numbers[2:], "+18595550112"]
    assert callout.counts["recipients"] == 11


def test_a_cancel_midway_stops_it_and_a_resend_finds_all_the_rest(desk, sandbox, numbers):
    callout = desk.send(to={"area": TOWN})
    send_what_is_written(sandbox)
    steps(2)

    callout.post("cancel")
    assert callout.post("resend").status_code == 409
    assert callout.counts.items() >= {"recipients": 11, "failed": 8, "pending": 0}.items()
    assert texted(sandbox) == numbers[:3]

    assert callout.post("resend").status_code == 201
    desk.clock.settle()
    assert sorted(texted(sandbox)) == numbers


@pytest.mark.parametrize("written", [0, 2])
def test_a_correction_midway_goes_to_exactly_those_who_were_sent_it(
    desk, sandbox, numbers, written
):
    callout = desk.send(to={"area": TOWN})
    steps(written)
    send_what_is_written(sandbox)
    told = texted(sandbox)

    correction = Sent(desk.api, desk.clock, callout.post("correct").data["id"])

    assert (correction.state, correction.counts["reached"]) == ("completed", len(told))
    assert len(told) == (6 if written else 3)
    assert texted(sandbox) == told + told == told + texted(sandbox, "Disregard")


@pytest.mark.parametrize("taken", range(4))
def test_widening_it_midway_tells_only_those_that_it_adds(agency, desk, sandbox, numbers, taken):
    near = box(-84.55, 38.975, -84.45, 39.025)
    first = desk.send(to={"area": near})
    steps(taken)

    to = {"area": TOWN, "except_recipients_of": [first.id]}
    assert send(Draft(agency, "live", "Wider.", ["sms"], to)).counts["recipients"] == 3
    desk.clock.settle()

    assert sorted(texted(sandbox)) == numbers and texted(sandbox, "Wider") == numbers[8:]


@pytest.mark.parametrize("grows_again", [False, True])
def test_narrowing_it_midway_takes_out_those_not_yet_written(desk, sandbox, numbers, grows_again):
    callout = desk.send(to={"area": TOWN})

    narrow(Notification.objects.get(), box(-84.55, 38.95, -84.45, 39.015))
    if grows_again:
        spare([callout.id], TOWN)
    while storing.work_off_backlog():
        pass

    staying = numbers if grows_again else numbers[:5]
    assert (callout.state, callout.counts["recipients"]) == ("completed", len(staying))
    assert texted(sandbox) == staying
    assert ("will not now be told: 6." in callout.timeline) != grows_again


def test_a_home_that_the_area_left_is_not_redialed(agency, desk, sandbox, clock):
    for north in (0, 9):
        make_contact(agency, kind="resident", at=(39 + north / 300, -84.5))
    desk.send(to={"area": TOWN}, channels=["voice"])
    clock.settle()
    stays, left = (call.to for call in sandbox.calls)

    narrow(Notification.objects.get(), box(-84.55, 38.95, -84.45, 39.015))
    clock.advance(minutes=15)

    assert Counter(call.to for call in sandbox.calls) == {stays: 3, left: 1}


def test_the_desk_says_that_it_is_still_growing(agency, desk, browser_as, numbers):
    callout, browser = desk.send(to={"area": TOWN}), browser_as(agency)

    def shown():
        return [browser.get(path).text for path in ("/console/", f"/console/sent/{callout.id}/")]

    on_the_desk, on_its_page = shown()
    assert "0 of 3 reached, still growing" in on_the_desk and "may grow" in on_its_page
    assert not callout.growing and not any("grow" in page for page in shown())


@pytest.mark.parametrize("taken", range(3))
def test_taking_up_one_that_expired_midway_finds_those_not_yet_written(
    agency, desk, sandbox, numbers, taken
):
    desk.send(to={"area": TOWN})
    send_what_is_written(sandbox)
    steps(taken)
    lapsed = Notification.objects.get()
    lifecycle.end(lapsed, "expired", "Expired.")

    send(Draft(agency, "live", "Extended.", ["sms"], {"unreached": lapsed.pk}, resend_of=lapsed))
    desk.clock.settle()

    assert sorted(texted(sandbox, "Extended")) == numbers[3:]


def test_someone_whose_address_is_replaced_midway_still_has_a_door(agency, desk, numbers):
    callout = desk.send(to={"area": TOWN})
    steps(1)
    home = Location.objects.get(contact__name="Home 9")
    Location.objects.filter(pk=home.pk).delete()
    home.contact.locations.create(
        agency=agency, address="9 Elm St", latitude=39.03, longitude=-84.5
    )

    assert callout.counts["reached"] == 11
    assert Notification.objects.get().recipients.get(name="Home 9").address == "9 Elm St"


def test_a_door_to_door_list_taken_midway_says_that_it_is_incomplete(desk, numbers):
    callout = desk.send(to={"area": TOWN})

    def name():
        return desk.api.get(f"notifications/{callout.id}/unreached.csv")["Content-Disposition"]

    assert f"unreached-{callout.id}-incomplete.csv" in name()
    assert "The list was incomplete" in callout.timeline
    assert f"unreached-{callout.id}.csv" in name()
