"""A provider's trouble is outwaited, costs nobody a try, and is judged by its outcomes."""

from datetime import timedelta
from unittest.mock import patch

import pytest
from django.utils import timezone

from directory.models import OptOut, Point
from notifications.outbox import claim, plain
from notifications.outbox.attempts import Attempt
from tests.support.factories import make_contact, new_number
from tests.support.outbox import new_sandbox, standing_alarms, to, twilio_account
from tests.support.town import TOWN, residents

pytestmark = [pytest.mark.outbox_only, pytest.mark.slow]
ALWAYS = 10**6


def number_of(contact):
    return contact.points.first().address


@pytest.fixture
def officer(agency):
    return make_contact(agency, sms=new_number())


@pytest.fixture
def second(clock, settings):
    with new_sandbox() as backup:
        clock.sandboxes.append(backup)
        settings.TWILIO_ACCOUNTS.append(twilio_account(backup, number="+18005550101"))
        yield backup


@pytest.mark.parametrize("every_request", [True, False])
@pytest.mark.parametrize(
    ("status", "seconds"),
    [(503, 20), (401, 1), (429, 20), (503, 75)],
)
def test_a_page_leaves_once_within_ten_seconds_of_the_mending(
    desk, clock, sandbox, officer, status, seconds, every_request
):
    if every_request:
        sandbox.carrier.down = status
    else:
        sandbox.carrier.fail_next(ALWAYS, status=status)
    desk.page(officer, within=900)
    clock.advance(seconds=seconds)
    sandbox.carrier.change({"down": None, "faults": []})

    clock.advance(seconds=10)
    assert len(sandbox.messages) == 1
    clock.advance(minutes=5)
    assert len(sandbox.messages) == 1


def test_those_whose_turn_passed_in_an_outage_are_still_paged(agency, desk, clock, sandbox, phones):
    people = [make_contact(agency, sms=new_number()) for _ in range(3)]
    sandbox.carrier.down = 503
    page = desk.page(people[0], then=people[1:], within=10)
    clock.advance(seconds=45)
    assert page.state == "exhausted"

    sandbox.carrier.down = None
    clock.advance(seconds=10)

    texts = [phones[one].expect_text("Hazmat") for one in people]
    texts[0].reply("ack")
    assert page.state == "acknowledged"


def test_escalation_goes_on_by_email_and_an_answer_stops_what_waited(
    agency, desk, clock, sandbox, phones, officer
):
    deputy = make_contact(agency, sms=new_number(), email="deputy@example.org")
    sandbox.carrier.down = 503
    page = desk.page(officer, then=[deputy], within=10)
    clock.advance(seconds=20)
    phones[deputy].expect_email("Hazmat")
    assert page.post("answer", {"contact": deputy.pk, "answer": "acknowledged"}).status_code == 200

    sandbox.carrier.down = None
    clock.advance(seconds=30)

    phones[officer].expect_nothing()


@pytest.mark.parametrize(
    "fault", [{"status": 503}, {"status": 401}, {"status": 400, "code": 91234}]
)
def test_a_call_out_keeps_its_order_through_an_outage(
    agency, desk, clock, sandbox, settings, fault
):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 1
    homes = residents(agency, 12)
    sandbox.carrier.fail_next(ALWAYS, **fault)
    sent = desk.send(to={"area": TOWN})
    clock.advance(seconds=30)

    sandbox.carrier.faults = []
    clock.advance(seconds=40)

    order = [list(map(number_of, homes)).index(text.to) for text in sandbox.messages]
    assert (sorted(order), sent.counts["reached"]) == (list(range(12)), 12)
    # The few that were trying the route at the mending may be out of turn.
    assert order.index(0) < 6 and order[-4:] == sorted(order[-4:])


def test_one_500_does_not_send_the_nearest_home_to_the_back(agency, desk, clock, sandbox, settings):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 1
    homes = residents(agency, 20)
    sandbox.carrier.fail_next(1, status=500)
    desk.send(to={"area": TOWN})

    clock.advance(seconds=30)

    # It waits five seconds to learn whether it went, and is then first in line.
    assert [text.to for text in sandbox.messages].index(number_of(homes[0])) <= 6


@pytest.mark.parametrize(
    "habit",
    [
        {"sms_error": 91234, "sms_error_at": "create"},
        {"sms_error": 91234},
        {"sms_error": 21608, "sms_error_at": "create"},
        {"sms_error": 30033},
        {"sms_error": 30007},
        {"sms_error": 21610, "sms_error_at": "create"},
        {"sms_error": 30006},
        {"call_error": 21216},
    ],
)
def test_a_route_that_fails_for_many_is_broken_whatever_its_code(
    agency, api, desk, clock, sandbox, second, habit
):
    residents(agency, 22)
    sandbox.carrier.change({"default": habit})
    second.carrier.change({"default": {"calls": "answer", "keys": "1"}})
    sent = desk.send(to={"area": TOWN}, channels=["voice" if "call_error" in habit else "sms"])

    clock.advance(seconds=20)

    assert sent.counts["reached"] == 22
    assert "route-failing" in standing_alarms(api)
    assert not OptOut.objects.exists() and not Point.objects.exclude(problem="").exists()


def test_a_few_bad_numbers_do_not_condemn_a_route(agency, api, desk, clock, phones, second):
    for home in residents(agency, 10)[::3]:
        phones[home].behave(sms_error=30006)
    sent = desk.send(to={"area": TOWN})

    clock.advance(seconds=60)

    assert (sent.counts["reached"], second.messages, standing_alarms(api)) == (6, [], {})


def test_an_unknown_code_that_repeats_raises_an_alarm(agency, api, desk, clock, phones):
    for home in residents(agency, 12)[1::4]:
        phones[home].behave(sms_error=91234)
    sent = desk.send(to={"area": TOWN})

    clock.advance(minutes=5)

    assert sent.state == "completed"
    assert "91234" in standing_alarms(api)["provider-refusal"]["text"]


@pytest.mark.parametrize(
    "code", [10001, 10005, 20005, 20403, 30037, 21210, 21212, 21659, 21701, 21704, 21705, 63038]
)
def test_an_error_that_stops_the_account_fails_over_at_once(
    api, desk, clock, sandbox, second, officer, code
):
    sandbox.carrier.fail_next(ALWAYS, status=429 if code == 63038 else 400, code=code)
    desk.page(officer)

    clock.advance(seconds=1)

    assert len(second.messages) == 1
    assert str(code) in standing_alarms(api)["route-failing"]["text"]


def test_21635_is_a_landline(desk, phones, officer):
    phones[officer].behave(sms_error=21635, sms_error_at="create")

    desk.page(officer).get()

    assert officer.points.get().problem == "landline"


@pytest.mark.parametrize(("owner", "method"), [(Attempt, "hear"), (claim._Claimer, "_job")])
def test_a_bad_row_is_set_aside_and_the_rest_go_on(
    agency, api, desk, clock, sandbox, owner, method
):
    homes, real = residents(agency, 4), getattr(owner, method)

    def broken(self, *arguments):
        if getattr(self, "row", arguments[-1]).address == number_of(homes[0]):
            raise ValueError("As asked.")
        return real(self, *arguments)

    with patch.object(owner, method, broken), patch.object(plain, "is_plain", lambda _: False):
        both = [desk.send(to=to(*homes[:2])), desk.send(to=to(*homes[2:]))]
        clock.advance(seconds=5)

    assert [(sent.state, sent.counts["reached"]) for sent in both] == [
        ("completed", 1),
        ("completed", 2),
    ]
    assert standing_alarms(api)["set-aside"]["notification"] == both[0].id


def test_a_bad_row_does_not_keep_a_call_out_from_being_cancelled(agency, desk, sandbox):
    residents(agency, 2)
    sent = desk.send(to={"area": TOWN})

    with patch.object(Attempt, "hear", side_effect=ValueError):
        assert sent.post("cancel").status_code == 200

    assert (sent.state, sandbox.messages) == ("cancelled", [])


def test_paging_goes_on_when_the_clock_is_set_back(
    agency, api, desk, clock, phones, settings, officer
):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 1
    deputy, other = make_contact(agency), make_contact(agency)
    desk.page(officer, then=[deputy], within=30).get()

    clock.set(timezone.now() - timedelta(minutes=10))
    second = desk.page(other, then=[officer], within=300)
    clock.advance(seconds=3)

    phones[other].expect_text("Hazmat")
    assert "Step 2" not in second.timeline and "clock-stepped" in standing_alarms(api)
    clock.advance(seconds=30)
    phones[deputy].expect_text("Hazmat")


def test_a_street_of_landlines_does_not_hold_up_the_mobiles_behind_it(
    agency, api, desk, clock, phones, settings
):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 3
    for home in residents(agency, 30)[:22]:
        phones[home].behave(sms_error=30006)
    sent = desk.send(to={"area": TOWN})

    clock.advance(seconds=20)
    assert sent.counts["reached"] == 8 and "route-failing" not in standing_alarms(api)
    clock.advance(seconds=60)
    assert Point.objects.filter(problem="landline").count() == 22


def test_a_list_of_nothing_but_landlines_is_believed_in_the_end(agency, api, desk, clock, sandbox):
    residents(agency, 20)
    sandbox.carrier.change({"default": {"sms_error": 30006}})
    sent = desk.send(to={"area": TOWN})

    clock.advance(minutes=40)

    assert sent.state == "completed" and len(sandbox.messages) <= 20 * 8
    assert list(standing_alarms(api)) == ["reached-nobody"]


def test_an_ok_does_not_confirm_a_notice_that_has_yet_to_arrive(desk, clock, phones, officer):
    phones[officer].behave(sms_error=30034)
    desk.send(to=to(officer))
    phones[officer].text("ok")

    phones[officer].behave(sms_error=None)
    clock.advance(seconds=10)

    phones[officer].expect_text("Hazmat")
