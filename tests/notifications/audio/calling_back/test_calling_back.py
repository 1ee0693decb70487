from datetime import timedelta

import pytest
from django.utils import timezone

from notifications.audio.calling_back import incoming
from notifications.compose.drafts import Draft
from notifications.compose.sending import send
from notifications.content.speech import farewell
from notifications.content.spoken import spoken
from tests.support.factories import make_contact
from tests.support.outbox import to
from tests.support.town import TOWN, residents

STRANGER, NONE = "+18595550177", "There is no current message"


@pytest.fixture
def resident(agency):
    return residents(agency, 1, routine_opt_in=True)[0]


def warn(desk, text="Shelter in place", **fields):
    return desk.send(**{"to": {"area": TOWN}, "text": text} | fields)


def test_a_resident_hears_it_in_their_language_and_confirms(agency, desk, phones):
    (resident,) = residents(agency, 1, language="es")
    phones[resident].behave(calls="busy")
    sent = warn(desk, channels=["voice"], translations={"es": "Busque refugio"})

    phones[resident].dial().expect_to_hear("Busque refugio", "Oprima 1").press("1")

    assert sent.counts["confirmed"] == 1


def test_one_who_calls_before_their_turn_is_not_called_but_gets_the_correction(
    agency, desk, phones, clock, settings
):
    settings.TWILIO_ACCOUNTS[0]["calls_per_second"] = 0.02
    *_, last = residents(agency, 3)
    sent = warn(desk, channels=["voice"])

    phones[last].dial().press("1")
    clock.advance(minutes=10)
    phones[last].expect_no_call()
    assert sent.counts["confirmed"] == 1
    assert sent.post("correct").json()["counts"]["recipients"] == 1


def test_a_correction_replaces_the_message_even_in_the_middle_of_a_call(desk, phones, resident):
    sent = warn(desk)
    assert sent.state == "completed"
    listening = phones[resident].dial()
    sent.post("correct", {"text": "There is no spill."})

    listening.press("9").expect_to_hear("There is no spill")
    for caller in (resident, STRANGER):
        assert "Shelter" not in phones[caller].dial().expect_to_hear("There is no spill").heard


def test_a_resend_of_a_corrected_message_is_not_played(agency, desk, phones, resident):
    (missed,) = residents(agency, 1)
    phones[missed].behave(sms_error=30004)
    sent = warn(desk)
    assert sent.counts["failed"] == 1
    sent.post("resend")
    sent.post("correct", {"text": "There is no spill."})

    assert "Shelter" not in phones[missed].dial().expect_to_hear("There is no spill").heard


@pytest.mark.parametrize("fate", ["cancelled", "unapproved", "scheduled", "expired", "drill"])
def test_what_does_not_stand_is_never_played(agency, desk, phones, clock, resident, fate):
    staff = make_contact(agency)
    if fate == "cancelled":
        warn(desk).post("cancel")
    elif fate == "unapproved":
        agency.approve_above = 0
        agency.save()
        assert warn(desk).state == "awaiting_approval"
    elif fate == "scheduled":
        warn(desk, send_at=timezone.now() + timedelta(hours=1))
    elif fate == "expired":
        warn(desk, expires_in=60, until_lifted=False)
        clock.advance(seconds=61)
    else:
        send(Draft(agency, "drill", "Shelter in place", ["sms"], to(staff), kind="callout"))

    for caller in (resident, staff, STRANGER):
        phones[caller].dial().expect_to_hear(NONE)


def test_the_latest_emergency_comes_first_and_the_others_are_offered(desk, phones, clock, resident):
    for text, category in [("Flood", "emergency"), ("Fire", "emergency"), ("Parade", "routine")]:
        warn(desk, text, category=category)
        clock.advance(seconds=1)

    call = phones[resident].dial().expect_to_hear("Fire", "Press 2")
    assert "Flood" not in call.heard
    assert "Parade" not in call.press("2").expect_to_hear("Flood").heard


def test_a_stranger_hears_an_emergency_only_while_one_agency_has_any(
    desk, phones, resident, other_agency
):
    warn(desk)
    call = phones[STRANGER].dial().expect_to_hear("may not apply", "Shelter in place")
    assert "Press 1" not in call.heard

    residents(other_agency, 1)
    send(Draft(other_agency, "live", "Leave the valley", ["sms"], {"area": TOWN}))
    phones[STRANGER].dial().expect_to_hear(NONE)
    phones[make_contact(other_agency)].dial().expect_to_hear("Leave the valley")


def test_a_stranger_hears_nothing_that_went_to_named_people(desk, phones, resident):
    warn(desk, to=to(resident))
    warn(desk, category="routine")

    phones[STRANGER].dial().expect_to_hear(NONE)


def test_a_paged_phone_hears_its_page_and_takes_it(agency, desk, phones):
    page = desk.page(officer := make_contact(agency))
    phones[officer].expect_text()

    phones[STRANGER].dial().expect_to_hear(NONE)
    phones[officer].dial().expect_to_hear("Hazmat spill").press("1").expect_to_hear("is yours")

    assert page.acknowledged_by["id"] == officer.pk
    phones[officer].dial().expect_to_hear(NONE)


def test_caller_id_alone_cannot_approve_a_call_out(agency, desk, phones, resident):
    approver = make_contact(agency, groups=["approvers"])
    agency.approve_above, agency.approver_group = 0, approver.groups.get()
    agency.save()
    warn(desk)
    phones[approver].expect_text("approve")

    phones[approver].dial().expect_to_hear(NONE)


def test_an_offer_goes_first_and_a_broken_one_is_passed_over(phones, monkeypatch):
    phones[STRANGER].dial().expect_to_hear(NONE)
    offers = {(lambda caller: farewell(f"Hello {caller.number}")): 2, (lambda caller: 1 / 0): 1}
    monkeypatch.setattr(incoming, "OFFERS", offers)

    phones[STRANGER].dial().expect_to_hear(spoken(f"Hello {STRANGER}"))


@pytest.mark.parametrize("path", ["voice/", "voice/key/1/", "dictation/1/choose/"])
def test_an_unsigned_request_is_refused(client, sandbox, path):
    assert client.post(f"/hooks/twilio/{path}", {"From": STRANGER}).status_code == 403
