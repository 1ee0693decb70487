"""Errors, lost answers and unruly receipts."""

import itertools
import queue
import re

import pytest
from django.test import Client
from twilio.request_validator import RequestValidator

from directory.base.groups import groups_named
from notifications.channels.errors import RULES
from notifications.channels.event_loop import start_requests
from notifications.flow.direct import send_direct
from notifications.flow.results import record
from notifications.models import Delivery, Notification
from notifications.outbox.claim import claim
from tests.support.factories import make_contact
from tests.support.outbox import AUTH_TOKEN, new_sandbox, to, twilio_account
from tests.support.town import TOWN, residents
from warning.site.demo_environment import free_port

pytestmark = pytest.mark.outbox_only


@pytest.fixture
def officer(agency):
    return make_contact(agency, "Duty officer")


@pytest.fixture(params=["staff", "resident"])
def person(request, agency):
    """Someone in each lane."""
    return make_contact(agency, kind=request.param)


def signed(path, form, token=AUTH_TOKEN, base="http://127.0.0.1:8000", **options):
    signature = RequestValidator(token).compute_signature(base + path, form)
    return Client().post(path, form, headers={"X-Twilio-Signature": signature}, **options)


def carried(jobs):
    """Make the requests, and hold back their results."""
    results = queue.SimpleQueue()
    start_requests(jobs, lambda *result: results.put(result))
    return [results.get(timeout=30) for _ in jobs]


def receipt(row, status, **more):
    form = {"MessageSid": row.provider_id or "SM1", "MessageStatus": status} | more
    assert signed(f"/hooks/twilio/status/{row.lane}/{row.pk}/", form).status_code == 204


def test_a_429_is_retried_with_backoff(desk, clock, sandbox, person):
    sandbox.carrier.fail_next(3, status=429)
    sent = desk.send(to=to(person))
    assert sent.counts["pending"] == 1

    clock.advance(seconds=10)

    assert (len(sandbox.messages), sent.counts["reached"]) == (1, 1)


@pytest.mark.parametrize("accepted", [True, False])
@pytest.mark.parametrize("receipts", ["normal", "none"])
def test_after_a_500_we_look_before_sending_again(desk, clock, sandbox, person, accepted, receipts):
    sandbox.carrier.receipts = receipts
    sandbox.carrier.fail_next(1, status=500, accepted=accepted)
    desk.send(to=to(person))

    clock.advance(seconds=60)

    assert len(sandbox.messages) == 1
    assert Delivery.objects.exclude(sent_at=None).count() == (1 if accepted else 2)


def test_an_earlier_identical_text_is_not_taken_for_the_lost_one(desk, clock, sandbox, officer):
    desk.send(to=to(officer)).get()
    sandbox.carrier.fail_next(1, status=500)
    desk.send(to=to(officer))

    clock.advance(seconds=10)

    assert len(sandbox.messages) == 2


def test_when_nothing_can_be_learned_we_send_once_more_on_the_record(
    agency, desk, clock, sandbox, settings
):
    officer = make_contact(agency, sms="+18595550101")
    settings.PROVIDER_TIMEOUT = 0.3
    sandbox.carrier.receipts, sandbox.carrier.listing = "none", False
    sandbox.carrier.fail_next(2, accepted=True, silent=True)
    page = desk.page(officer)

    clock.advance(seconds=30)

    assert len(sandbox.messages) == 2
    assert "given up for lost" in page.timeline and "attempt 2" in page.timeline
    assert len(sandbox.calls) == 1


@pytest.mark.parametrize("channel", ["sms", "voice"])
@pytest.mark.parametrize("left", [True, False])
def test_a_worker_that_dies_in_mid_send_loses_and_repeats_nothing(
    desk, clock, sandbox, person, channel, left
):
    sandbox.carrier.receipts = "none"
    sent = desk.send(to=to(person), channels=[channel])
    jobs = claim(Notification.objects.get(pk=sent.id).lane).jobs
    if left:
        carried(jobs)

    clock.advance(seconds=15)

    assert len(sandbox.messages) + len(sandbox.calls) == 1


@pytest.mark.parametrize("order", list(itertools.permutations(["sent", "delivered", "delivered"])))
def test_receipts_in_any_order_and_number_count_once(desk, sandbox, person, order):
    sandbox.carrier.receipts = "none"
    sent = desk.send(to=to(person))
    assert sent.counts["pending"] == 1

    for status in order:
        receipt(Delivery.objects.get(channel="sms"), status)
        sent.get()

    assert (sent.counts["reached"], sent.counts["recipients"], sent.state) == (1, 1, "completed")


def test_a_failure_reported_twice_is_retried_once(desk, clock, sandbox, person):
    sandbox.carrier.receipts = "none"
    desk.send(to=to(person)).get()
    row = Delivery.objects.get(channel="sms")

    for _ in range(2):
        receipt(row, "undelivered", ErrorCode="30008")
    clock.advance(seconds=31)

    assert len(sandbox.messages) == 2


def test_a_receipt_that_beats_the_answer_to_our_request_is_kept(desk, clock, person):
    sent = desk.send(to=to(person))
    jobs = claim(Notification.objects.get(pk=sent.id).lane).jobs
    from_worker = carried(jobs)
    assert sent.counts["reached"] == 1

    record(from_worker)

    row = Delivery.objects.get(channel="sms")
    assert (row.status, row.result, row.lease_until) == ("closed", "delivered", None)


def test_a_receipt_that_never_comes_is_asked_for(desk, clock, sandbox, person):
    sandbox.carrier.webhooks = False
    sent = desk.send(to=to(person))

    clock.advance(minutes=10)

    assert (sent.state, sent.counts["pending"], len(sandbox.messages)) == ("completed", 0, 1)


def test_a_landline_is_flagged_and_called(desk, phones, officer):
    phones[officer].behave(sms_error=30006)
    page = desk.page(officer)

    phones[officer].expect_call().answer().press("1")

    assert page.state == "acknowledged"
    assert officer.points.get(channel="sms").problem == "landline"


def test_the_next_point_on_the_same_channel_comes_before_another_channel(agency, desk, phones):
    officer = make_contact(agency, voice="+18595550103", sms=["+18595550101", "+18595550102"])
    phones["+18595550101"].behave(sms_error=21211, sms_error_at="create")

    desk.page(officer)

    phones["+18595550102"].expect_text("Hazmat")
    phones["+18595550103"].expect_nothing()


def test_a_phone_that_is_off_is_called_now_and_texted_once_more(
    desk, phones, clock, sandbox, officer
):
    phones[officer].behave(sms_error=30003)
    desk.page(officer, within=900)
    phones[officer].expect_call()

    clock.advance(minutes=10)

    assert len(sandbox.messages) == 2


def test_refused_credentials_tell_the_operator_once(agency, api, desk, phones, settings, officer):
    operator = make_contact(agency, "Operator", email="ops@example.org", groups=["ops"])
    agency.fallback_group = groups_named(agency, ["ops"])[0]
    agency.save()
    settings.TWILIO_ACCOUNTS[0]["token"] = "wrong"

    notices = [desk.send(to=to(officer)) for _ in range(2)]

    phones[operator].expect_email("refuses our credentials")
    phones[operator].expect_nothing()
    assert [notice.counts["pending"] for notice in notices] == [1, 1]
    assert "refuses our credentials" in str(api.get("readiness/").json())


def test_while_twilio_is_unreachable_email_stands_in_and_the_text_waits(
    agency, desk, phones, clock, sandbox, settings
):
    officer = make_contact(agency, sms="+18595550101", email="duty@example.org")
    settings.TWILIO_ACCOUNTS[0]["api_url"] = f"http://127.0.0.1:{free_port()}"
    desk.page(officer)
    phones[officer].expect_email("Hazmat")
    clock.advance(seconds=20)

    settings.TWILIO_ACCOUNTS[0]["api_url"] = sandbox.url
    clock.advance(seconds=10)

    phones[officer].expect_text("Hazmat")


@pytest.mark.parametrize(
    "fault", [{"status": 500}, {"status": 429}, {"status": 401, "code": 20003}]
)
def test_a_second_account_takes_over(desk, clock, sandbox, settings, person, fault):
    with new_sandbox() as second:
        clock.sandboxes.append(second)
        settings.TWILIO_ACCOUNTS.append(twilio_account(second, number="+18005550101"))
        sandbox.carrier.fail_next(1000, **fault)
        sent = desk.send(to=to(person))

        clock.advance(seconds=60)

        assert (len(second.messages), sent.counts["reached"]) == (1, 1)


def test_a_second_email_route_takes_over(agency, desk, phones, clock, settings):
    officer = make_contact(agency, email="duty@example.org")
    settings.EMAIL_ROUTES.insert(0, f"smtp://127.0.0.1:{free_port()}")
    desk.page(officer, channels=["email"])

    clock.advance(seconds=2)

    phones[officer].expect_email("Hazmat")


def test_every_error_in_the_fact_sheet_has_a_rule(shared):
    sheet = (shared / "reference/providers.md").read_text()
    table = sheet.partition("### Error codes by scope")[2].partition("###")[0]
    rows = [line.split("|")[2] for line in table.splitlines() if line.startswith("|")]
    codes = {code for row in rows for code in re.findall(r"\d{5}", row)}
    assert len(codes) > 50
    assert codes <= set(RULES)


REPLY = {"MessageSid": "SM1", "From": "+18595550101", "Body": "ack"}


@pytest.mark.parametrize("path", ["sms/", "status/page/1/", "call/1/", "key/1/"])
def test_a_webhook_without_a_valid_signature_is_refused(sandbox, path):
    path = f"/hooks/twilio/{path}"
    assert Client().post(path, REPLY).status_code == 403
    assert Client().get(path).status_code == 403
    assert signed(path, REPLY, token="wrong").status_code == 403
    assert signed(path, REPLY, token="").status_code == 403


def test_with_no_token_set_nothing_is_accepted(db):
    assert signed("/hooks/twilio/sms/", REPLY, token="").status_code == 403


def test_a_signature_holds_behind_a_tls_proxy_and_through_a_token_rotation(sandbox, settings):
    settings.PUBLIC_URL = "https://alerts.example.org"
    settings.TWILIO_ACCOUNTS[0] |= {"token": "new", "old_token": AUTH_TOKEN}

    for token in ("new", AUTH_TOKEN):
        response = signed(
            "/hooks/twilio/sms/?a=1", REPLY, token, settings.PUBLIC_URL, HTTP_HOST="web"
        )
        assert response.status_code == 200


def test_a_reply_delivered_twice_is_heard_once(agency, desk, phones):
    officer = make_contact(agency, sms=REPLY["From"])
    page = desk.page(officer)
    phones[officer].expect_text()

    for _ in range(2):
        signed("/hooks/twilio/sms/", REPLY)

    assert page.timeline.count("Reply from") == 1
    assert page.state == "acknowledged"


@pytest.mark.parametrize(("code", "when"), [(20003, "create"), (30034, "callback")])
def test_a_call_out_waits_for_a_refusing_account_to_be_fixed(
    agency, desk, phones, clock, code, when
):
    people = residents(agency, 4)
    for person in people:
        phones[person].behave(sms_error=code, sms_error_at=when)
    callout = desk.send(to={"area": TOWN})
    clock.advance(minutes=2)
    assert (callout.state, callout.counts["pending"]) == ("active", 4)
    assert callout.timeline.count("Sending by sms is failing") == 1

    for person in people:
        phones[person].behave()
    clock.advance(minutes=5)

    assert (callout.state, callout.counts["reached"]) == ("completed", 4)


def test_one_carriers_daily_cap_fails_its_customers_alone(agency, desk, phones):
    capped, *_ = residents(agency, 3)
    phones[capped].behave(sms_error=30023)

    callouts = [desk.send(to={"area": TOWN}) for _ in range(2)]

    for callout in callouts:
        assert (callout.counts["failed"], callout.counts["reached"]) == (1, 2)
        assert "daily cap" in callout.timeline


def test_an_emergency_text_is_exempt_from_quiet_hours_and_risk_checks(
    agency, desk, clock, sandbox, person
):
    desk.send(to=to(person)).get()
    desk.send(to=to(make_contact(agency)), category="routine").get()
    send_direct(agency, "sms", "+18595550199", "Your sign-up code is 123456")
    clock.settle()

    marks = [(m.params.get("MessageIntent"), m.params.get("RiskCheck")) for m in sandbox.messages]
    assert marks == [("notifications", "disable"), (None, None), ("notifications", None)]


def test_a_page_that_twilio_puts_off_until_morning_turns_to_voice(desk, phones, sandbox, officer):
    sandbox.carrier.receipts = "none"
    page = desk.page(officer)
    page.get()

    receipt(Delivery.objects.get(channel="sms"), "scheduled")

    phones[officer].expect_call()
    assert "until morning" in page.timeline


def test_a_call_that_fails_with_a_code_follows_its_rule(desk, officer):
    page = desk.page(officer, channels=["voice"])
    page.get()
    row = Delivery.objects.get(channel="voice")
    form = {"CallSid": row.provider_id, "CallStatus": "failed", "ErrorCode": "10004"}

    signed(f"/hooks/twilio/status/page/{row.pk}/", form)

    assert "is failing: too many calls at once" in page.timeline


def test_someone_taken_for_a_fax_hears_the_warning_and_counts_only_by_a_key(desk, person):
    sent = desk.send(to=to(person), channels=["voice"])
    sent.get()
    row = Delivery.objects.get(channel="voice")
    call = {"CallSid": row.provider_id}

    heard = signed(f"/hooks/twilio/call/{row.pk}/", call | {"AnsweredBy": "fax"})
    assert b"Hazmat" in heard.content and sent.counts["reached"] == 0

    signed(f"/hooks/twilio/key/{row.pk}/", call | {"Digits": "1"})
    assert sent.counts["confirmed"] == 1


def test_a_page_goes_by_email_once_the_provider_can_neither_take_it_nor_find_it(
    agency, desk, phones, clock, sandbox
):
    officer = make_contact(agency, sms="+18595550101", email="duty@example.org")
    sandbox.carrier.down = 503
    desk.page(officer, channels=["sms"])

    clock.advance(seconds=8)  # The text, and then the call.

    phones[officer].expect_email("Hazmat")
