import json

import pytest

from directory.base.groups import groups_named
from directory.base.members import enroll
from directory.models import Membership, Place
from notifications.models import Notification
from tests.support.factories import make_contact
from tests.support.outbox import Desk
from tests.support.shapes import box
from tests.support.town import TOWN

pytestmark = pytest.mark.outbox_only


@pytest.fixture
def chief(agency):
    agency.approve_multi_city = True
    agency.approver_group = groups_named(agency, ["approvers"])[0]
    agency.save()
    return make_contact(agency, "Chief", groups=["approvers"])


@pytest.fixture
def townsfolk(agency):
    return [
        make_contact(agency, kind="resident", at=(39, -84.52), city="Covington"),
        make_contact(agency, kind="resident", at=(39, -84.48), city="Ludlow"),
    ]


@pytest.fixture
def callout(desk, chief, townsfolk):
    return desk.send(to={"area": TOWN})


def test_one_city_needs_no_approval(desk, chief, townsfolk):
    assert desk.send(to={"area": box(-84.55, 38.95, -84.5, 39.05)}).state == "completed"


def test_an_approver_answers_by_text_and_what_is_sent_is_what_was_approved(
    agency, phones, chief, townsfolk, callout
):
    request = phones[chief].expect_text("2 people", "Covington, Ludlow", "Hazmat spill")
    newcomer = make_contact(agency, kind="resident", at=(39, -84.5))
    request.reply("ok")
    phones[chief].expect_text("include the code")
    phones[townsfolk[0]].expect_nothing()
    assert callout.state == "awaiting_approval"

    request.reply(f"ACK {request.code}")

    phones[chief].expect_text("You approved")
    phones[townsfolk[0]].expect_text("Hazmat spill")
    phones[newcomer].expect_nothing()
    assert callout.approved_by == "Chief"


def test_a_refusal_sends_nothing(phones, clock, chief, townsfolk, callout):
    request = phones[chief].expect_text()
    request.reply(f"no {request.code}")
    request.reply(f"ack {request.code}")
    clock.advance(minutes=10)

    phones[townsfolk[0]].expect_nothing()
    assert (callout.state, callout.counts["pending"]) == ("cancelled", 0)


def test_a_silent_approver_is_called_and_approves_by_key(phones, clock, chief, callout):
    clock.advance(seconds=150)
    call = phones[chief].expect_call().answer().press("3")
    assert callout.state == "awaiting_approval"

    call.press("1").expect_to_hear("You approved")

    assert callout.state == "completed"


def test_approval_by_api_needs_the_role_and_closes_the_request(
    agency, api_as, phones, clock, chief, callout
):
    assert callout.post("approve").status_code == 403

    assert callout.post("approve", api=api_as(agency, "approver")).data["state"] == "active"

    assert callout.post("approve", api=api_as(agency, "approver")).status_code == 409
    clock.advance(minutes=10)
    phones[chief].expect_no_call()


def test_approval_in_admin(agency, browser_as, callout):
    form = {"action": "approve", "_selected_action": [callout.id]}
    browser_as(agency, "dispatcher").post("/admin/notifications/notification/", form)
    assert callout.state == "awaiting_approval"

    browser = browser_as(agency, "approver")
    browser.post("/admin/notifications/notification/", form)

    assert callout.state == "completed"
    assert (
        "Approved." in browser.get(f"/admin/notifications/notification/{callout.id}/change/").text
    )


def test_nobody_approves_their_own(agency, api_as, phones, clock, chief, townsfolk):
    deputy = make_contact(agency, "Deputy", groups=["approvers"])
    member = enroll(agency, "chief", "admin")
    member.contact = chief
    member.save()
    desk = Desk(api_as(agency, "admin", "chief"), clock)
    callout = desk.send(to={"area": TOWN})
    request = desk.api.get("notifications/?kind=page").data["results"][0]["id"]

    assert callout.post("approve").status_code == 403
    for contact in (chief, deputy):
        answer = desk.api.post(f"notifications/{request}/answer/", {"contact": contact.pk})
        assert answer.status_code in (400, 409)

    phones[chief].expect_nothing()
    phones[deputy].expect_text("asks approval")
    assert callout.state == "awaiting_approval"


def test_a_page_is_no_way_round_approval(desk, chief, townsfolk):
    response = desk.request(to={"contacts": [person.pk for person in townsfolk]}, ack={})
    assert "residents" in str(response.data["to"])


def test_an_override_waits_for_the_approvers_and_records_its_reason(clock, callout):
    reason = {"reason": "The cloud is moving."}
    assert callout.post("override", reason).status_code == 409
    clock.advance(seconds=300)
    assert callout.post("override").status_code == 400

    callout.post("override", reason)

    assert callout.state == "completed"
    assert "Sent without approval: The cloud is moving." in callout.timeline


@pytest.mark.parametrize(
    ("policy", "state"), [("send", "completed"), ("hold", "awaiting_approval")]
)
def test_agency_policy_decides_when_no_approver_answers(agency, clock, callout, policy, state):
    agency.when_unanswered = policy
    agency.save()
    clock.advance(seconds=299)
    assert callout.state == "awaiting_approval"

    clock.advance(seconds=1)

    assert callout.post("override", {"reason": "Urgent"}).status_code in (403, 409)
    assert callout.state == state


def test_an_approval_after_expiry_sends_nothing(phones, clock, chief, townsfolk, callout):
    request = phones[chief].expect_text()
    clock.advance(minutes=61)

    request.reply(f"ack {request.code}")

    phones[townsfolk[0]].expect_nothing()
    assert callout.state == "expired"


def test_a_head_count_threshold(agency, desk, townsfolk):
    for limit, held in ((2, False), (1, True)):
        agency.approve_above = limit
        agency.save()
        assert desk.preview(to={"area": TOWN})["needs_approval"] is held


def test_city_limits_decide_over_mailing_addresses(agency, desk, chief, townsfolk):
    for name, limits in (
        ("A", box(-84.55, 38.95, -84.46, 39.05)),
        ("B", box(-84.46, 38.95, -84.4, 39.05)),
    ):
        Place.objects.create(
            agency=agency, slug=name.lower(), name=name, kind="city", geometry=limits
        )

    assert not desk.preview(to={"places": ["a"]})["needs_approval"]
    assert desk.preview(to={"area": TOWN})["approval_reason"] == "It covers 2 cities: A, B."


@pytest.mark.slow
def test_no_real_city_of_kenton_counts_as_covering_its_neighbors(agency, desk, chief, shared):
    cities = json.loads((shared / "samples/geo/places-kenton-ky.geojson").read_text())["features"]
    for n, city in enumerate(cities):
        name, geometry = city["properties"]["name"], city["geometry"]
        Place.objects.create(agency=agency, slug=f"c{n}", name=name, kind="city", geometry=geometry)

    held = [
        n for n in range(len(cities)) if desk.preview(to={"places": [f"c{n}"]})["needs_approval"]
    ]

    assert held == []
    assert desk.preview(to={"places": ["c0", "c1"]})["needs_approval"]


def test_only_a_plain_yes_approves(phones, chief, callout):
    request = phones[chief].expect_text()
    code = request.code

    for reply in (f"{code} monitoring", f"ACK {code}, hold on", f"Liked “{request.body}”"):
        request.reply(reply)
        phones[chief].expect_text("could not tell")
    request.reply("will approve after I call the mayor")
    assert callout.state == "awaiting_approval"

    request.reply("Yes, approved")
    assert callout.approved_by == "Chief"


def test_a_late_approval_does_not_take_another_page(desk, phones, chief, callout):
    request = phones[chief].expect_text()
    callout.post("cancel")
    page = desk.page(chief, text="Barge fire")

    phones[chief].expect_text("Barge")
    request.reply("approved")

    phones[chief].expect_text("include the code", page.code)
    assert page.state == "active"


def test_monitoring_a_request_through_the_api_does_not_approve_it(agency, api_as, chief, callout):
    api = api_as(agency, "approver", "chief")
    Membership.objects.filter(user__username="chief").update(contact=chief)
    request = Notification.objects.get(purpose="approval")

    response = api.post(
        f"notifications/{request.pk}/answer/", {"contact": chief.pk, "answer": "monitoring"}
    )

    assert response.status_code == 400 and "acknowledged or declined" in str(response.data)
    assert callout.state == "awaiting_approval"
