"""Updates, and the thread that they make with the first message and its end."""

from importlib import import_module

import pytest
from django.apps import apps
from django.core.cache import cache

from directory.base.groups import groups_named
from notifications.compose.updates import Update
from notifications.flow import storing
from notifications.models import Notification
from tests.support.factories import make_contact
from tests.support.outbox import Sent, twilio_account
from tests.support.shapes import box
from tests.support.town import TOWN, residents
from warning.operations.retention import forget_old_records

pytestmark = pytest.mark.outbox_only
EAST, FARTHER = box(-84.45, 38.95, -84.35, 39.05), box(-84.35, 38.95, -84.25, 39.05)


def update(sent, text="Go to the high school.", **body):
    response = sent.post("update", {"text": text} | body)
    assert response.status_code == 201, response.data
    return Sent(sent.api, sent.clock, response.data["id"])


def easterners(agency, count, x=-84.4, **given):
    return [make_contact(agency, kind="resident", at=(39, x), **given) for _ in range(count)]


def public_page(client):
    cache.clear()
    return client.get("/alerts/river/").text


@pytest.fixture
def slow(settings, sandbox):
    settings.TWILIO_ACCOUNTS = [twilio_account(sandbox, sms_per_second=1, calls_per_second=1)]


@pytest.fixture
def chief(agency):
    agency.approver_group = groups_named(agency, ["approvers"])[0]
    agency.approve_above = 3
    agency.save()
    return make_contact(agency, "Chief", groups=["approvers"])


@pytest.mark.parametrize("in_slices", [False, True])
def test_it_stops_the_older_words_and_goes_first_to_those_who_had_none(
    agency, desk, phones, clock, slow, monkeypatch, in_slices
):
    if in_slices:
        monkeypatch.setattr(storing, "SLICE", 2)
    people, (added,) = residents(agency, 6), easterners(agency, 1)
    first = desk.send(to={"area": TOWN}, text="Evacuate now.")
    phones[people[0]].expect_text("Evacuate now.")

    newer = update(first, to={"area": EAST})
    clock.advance(seconds=30)

    for person in (*people, added):
        phones[person].expect_text("UPDATE: Go to the high school.")
    phones[people[-1]].expect_no_text()
    order = [row["contact"] for row in newer.get("deliveries/")["results"]]
    assert order[-2:] in ([people[0].pk, added.pk], [people[1].pk, added.pk])
    assert (first.state, first.superseded, newer.counts["reached"]) == ("cancelled", True, 7)
    assert [one["id"] for one in newer.get("thread/")["results"]] == [first.id, newer.id]


def test_an_order_takes_in_a_newcomer_and_keeps_whoever_has_moved_out(agency, desk, phones):
    (moved,) = residents(agency, 1)
    first = desk.send(to={"area": TOWN})
    first.get()
    moved.locations.update(latitude=40)
    (newcomer,) = residents(agency, 1)

    update(first)

    for person in (moved, newcomer):
        phones[person].expect_text("UPDATE")


def test_a_preview_counts_who_is_new_and_sends_nothing(agency, desk):
    residents(agency, 2)
    easterners(agency, 3)
    first = desk.send(to={"area": TOWN}, translations={"es": "Derrame"})
    first.get()

    seen = first.post("update/preview", {"text": "Wider.", "to": {"area": EAST}}).data
    ending = first.post("correct/preview", {"kind": "all_clear"}).data

    assert (seen["recipients"], seen["added"], seen["by_channel"]["sms"]) == (5, 3, 5)
    assert "no earlier message: 3" in " ".join(seen["warnings"])
    assert ending["recipients"] == 2 and "FIN DE LA ALERTA" in ending["texts"]["es"]["sms"]
    assert Notification.objects.count() == 1 and first.lifted_at is None


def test_only_what_it_adds_waits_for_approval(agency, desk, api, phones, chief):
    people, added = residents(agency, 4), easterners(agency, 4)
    first = desk.send(to={"area": TOWN})
    first.post("approve", api=api)
    assert update(first, "Still going.").state == "completed"

    held = update(first, "Wider now.", to={"area": EAST})

    assert (held.state, held.counts["recipients"]) == ("awaiting_approval", 4)
    phones[people[0]].expect_text("Wider now.")
    phones[added[0]].expect_nothing()
    request = phones[chief].expect_text("4 people", "Wider now.")
    request.reply(f"ACK {request.code}")
    phones[added[0]].expect_text("Wider now.")
    assert update(first, "Both.").counts["recipients"] == 8


def test_small_additions_cannot_add_up_to_what_nobody_approved(agency, desk, chief):
    residents(agency, 1)
    easterners(agency, 2)
    easterners(agency, 1, x=-84.3)
    first = desk.send(to={"area": TOWN})

    assert update(first, to={"area": EAST}).state == "completed"
    assert update(first, to={"area": FARTHER}).state == "awaiting_approval"


def test_a_new_city_needs_approval_and_an_approved_one_does_not(agency, desk, api, chief):
    agency.approve_above, agency.approve_multi_city = None, True
    agency.save()
    residents(agency, 1, city="Ludlow")
    easterners(agency, 1, city="Bromley")
    easterners(agency, 1, x=-84.3, city="Bromley")
    first = desk.send(to={"area": TOWN})

    held = update(first, to={"area": EAST})
    assert "into Bromley" in held.approval_reason
    held.post("approve", api=api)

    assert update(first, to={"area": FARTHER}).counts["reached"] == 3


def test_what_waits_for_approval_is_carried_into_the_next_update(
    agency, desk, api, phones, clock, chief
):
    residents(agency, 1)
    added = easterners(agency, 4)
    first = desk.send(to={"area": TOWN})
    held = update(first, "Second.", to={"area": EAST})
    deadline = held.step_due_at
    clock.advance(seconds=20)

    again = update(first, "Third.")

    assert (held.state, again.state) == ("cancelled", "awaiting_approval")
    assert again.step_due_at == deadline and held.post("approve", api=api).status_code == 409
    again.post("approve", api=api)
    phones[added[0]].expect_text("Third.")
    phones[added[0]].expect_no_text()


def test_two_updates_made_at_once_lose_nobody(agency, desk, phones):
    residents(agency, 1)
    (added,) = easterners(agency, 1)
    first = desk.send(to={"area": TOWN})
    slower = Update(Notification.objects.get(), None, {"text": "Slower."})

    update(first, to={"area": EAST})
    slower.send()

    phones[added].expect_text("Slower.")


@pytest.mark.parametrize("posted_on", ["first", "update"])
def test_an_all_clear_ends_the_whole_thread(agency, desk, phones, client, posted_on):
    people = [*residents(agency, 1), *easterners(agency, 1)]
    first = desk.send(to={"area": TOWN}, text="Evacuate now.")
    first.get()
    newer = update(first, to={"area": EAST})
    newer.get()
    assert public_page(client).index("high school") < public_page(client).index("Evacuate now.")

    {"first": first, "update": newer}[posted_on].post("correct", {"kind": "all_clear"})

    for person in people:
        phones[person].expect_text('ALL CLEAR: This is over: "Evacuate now."')
    assert public_page(client).index("no longer in effect") < public_page(client).index("school")
    assert "lifted" in first.post("update", {"text": "More."}).data["detail"]
    assert newer.post("resend").status_code == 409


def test_a_retracted_update_leaves_the_order_which_goes_on_to_those_who_never_had_it(
    agency, desk, phones, clock, client, slow
):
    people, (wrong,) = residents(agency, 4), easterners(agency, 1)
    first = desk.send(to={"area": TOWN}, text="Evacuate now.")
    first.get()
    mistake = update(first, "Stay home.", to={"area": EAST})
    clock.advance(seconds=20)

    mistake.post("correct")
    clock.advance(seconds=40)

    for person in people:
        phones[person].expect_text("Disregard", "Stay home.")
        phones[person].expect_text("Evacuate now.")
    phones[wrong].expect_text("Disregard")
    assert "Evacuate now." in public_page(client)
    assert update(first, "Next.").counts["recipients"] == 4


def test_an_order_stands_until_it_is_lifted(agency, desk, phones, clock, client, settings):
    (resident,) = residents(agency, 1)
    order = desk.send(to={"area": TOWN}, text="Evacuate now.", expires_in=60)
    desk.send(to={"area": TOWN}, text="Road closed.", expires_in=60, until_lifted=False)
    clock.advance(days=40)
    settings.RETENTION_DAYS = 30
    forget_old_records()

    assert "Evacuate now." in public_page(client) and "Road closed" not in public_page(client)
    phones[resident].dial().expect_to_hear("Evacuate now.", "Press 1")

    assert order.post("lift").status_code == 200
    assert "There are no alerts" in public_page(client)
    phones[resident].dial().expect_to_hear("There is no current message")


def test_a_mistaken_all_clear_puts_the_order_back(agency, desk, clock, client):
    residents(agency, 1)
    order = desk.send(to={"area": TOWN}, text="Evacuate now.")
    order.get()
    over = order.post("correct", {"kind": "all_clear", "text": "Come home."}).data["id"]
    clock.settle()

    Sent(desk.api, clock, over).post("correct")
    clock.advance(hours=3)

    assert "Evacuate now." in public_page(client) and "Come home" not in public_page(client)


def test_a_caller_hears_the_latest_and_then_what_came_before(agency, desk, phones):
    (resident,) = residents(agency, 1)
    first = desk.send(to={"area": TOWN}, text="Evacuate now.")
    first.get()
    update(first).get()

    for caller in (resident, "+18595550177"):
        heard = phones[caller].dial().expect_to_hear("Earlier, at", "follow the latest").heard
        assert heard.index("high school") < heard.index("Evacuate now.")


def test_a_call_that_an_update_overtakes_is_not_told_that_the_order_is_over(agency, desk, phones):
    (resident,) = residents(agency, 1)
    first = desk.send(to={"area": TOWN}, text="Evacuate now.", channels=["voice"])
    call = phones[resident].expect_call().answer()

    update(first, channels=["sms"])

    call.press("9")
    desk.clock.advance(seconds=10)
    call.expect_to_hear("There is a newer message", "high school")
    assert "no longer in effect" not in call.heard


def test_a_message_to_a_list_stays_private_when_an_update_goes_to_an_area(agency, desk, client):
    residents(agency, 1, groups=["clients"])
    first = desk.send(to={"groups": ["clients"]}, text="Secret.")
    update(first, to={"area": EAST}).get()

    assert "high school" in public_page(client) and "Secret" not in public_page(client)


def test_what_cannot_be_updated_is_refused_with_the_reason(agency, desk, chief):
    staff = make_contact(agency)
    residents(agency, 4)
    drill = desk.send(mode="drill", to={"contacts": [staff.pk]})
    for sent, body, status, words in (
        (desk.page(staff), {}, 409, "only call-outs and notices"),
        (desk.send(to={"area": TOWN}), {}, 409, "has not been sent"),
        (drill, {"to": {"area": TOWN}}, 400, "A drill reaches staff only"),
        (drill, {"mode": "live"}, 400, "Unknown field"),
        (drill, {"text": ""}, 400, "blank"),
    ):
        response = sent.post("update", {"text": "More."} | body)
        assert response.status_code == status and words in str(response.data)
    assert update(drill).mode == "drill"


def test_what_an_earlier_release_corrected_is_known_as_lifted(agency, desk, phones):
    phones[residents(agency, 2)[0]].behave(sms_error=30006)
    first, other = (desk.send(to={"area": TOWN}) for _ in range(2))
    first.get()
    again = Sent(desk.api, desk.clock, first.post("resend").data["id"])
    again.post("correct")
    Notification.objects.update(lifted_at=None)

    import_module("notifications.migrations.0010_fill_lifted_at").fill(apps, None)

    assert [bool(one.lifted_at) for one in (first, again, other)] == [True, True, False]
