import re

import pytest
from django.test import Client

from tests.support.factories import make_contact
from tests.support.outbox import to

pytestmark = pytest.mark.outbox_only


@pytest.fixture
def officer(agency):
    return make_contact(agency, "Duty officer")


@pytest.mark.parametrize(
    ("key", "answer"), [("1", "acknowledged"), ("3", "responding"), ("4", "monitoring")]
)
def test_a_key_answers_a_voice_page_and_the_result_is_spoken(desk, phones, officer, key, answer):
    page = desk.page(officer, channels=["voice"])
    call = phones[officer].expect_call().answer()
    call.expect_to_hear("This is River County", "Hazmat spill", "Press 1 to acknowledge")

    call.press(key).expect_to_hear(f"you are down as {answer}")

    assert (page.state, page.answer) == ("acknowledged", answer)
    phones[officer].expect_text(answer)


def test_nine_repeats_and_two_declines(agency, desk, phones, officer):
    backup = make_contact(agency, "Backup")
    page = desk.page(officer, then=[backup], channels=["voice"])
    call = phones[officer].expect_call().answer().press("9")
    assert str(call.heard).count("Hazmat spill") == 2
    assert page.state == "active"

    call.press("2").expect_to_hear("you have declined")

    phones[backup].expect_text("Hazmat")


def test_voicemail_gets_the_whole_message_and_is_not_an_acknowledgement(
    agency, desk, phones, clock
):
    officer = make_contact(agency, voice=["+18595550101", "+18595550102"])
    phones["+18595550101"].behave(calls="voicemail")
    page = desk.page(officer, channels=["voice"])

    clock.advance(seconds=60)

    phones["+18595550101"].expect_call().expect_to_hear("Interstate 75 at Kyles Lane", "A C K")
    phones["+18595550102"].expect_call()
    assert (page.state, page.counts["voicemail"], page.counts["reached"]) == ("active", 1, 0)


def test_an_extension_is_dialed_after_the_answer(agency, desk, phones):
    officer = make_contact(agency, voice="+18595550101")
    officer.points.update(extension="222")
    desk.page(officer, channels=["voice"])

    params = phones[officer].expect_call().params

    assert params["SendDigits"].endswith("222")
    assert "MachineDetection" not in params


def test_markup_in_a_message_is_spoken_not_obeyed(desk, phones, officer):
    text = "</Say><Dial>+19005550100</Dial> & \x0b more"
    desk.page(officer, channels=["voice"], text=text)

    phones[officer].expect_call().answer().expect_to_hear(
        "</Say><Dial>1, 9 0 0", "</Dial> and more"
    )


def test_a_long_message_is_spoken_in_parts_that_twilio_accepts(desk, phones, officer):
    desk.send(to=to(officer), channels=["voice"], text="Shelter now. " * 500 + "Last words.")
    phones[officer].expect_call().answer().expect_to_hear("Last words.")


def test_a_call_that_we_could_not_speak_on_is_tried_again(desk, phones, clock, sandbox, officer):
    notice = desk.send(to=to(officer), channels=["voice"])
    call = phones[officer].expect_call()
    sandbox.carrier.webhooks = False
    call.answer()
    clock.advance(seconds=30)
    sandbox.carrier.webhooks = True

    clock.advance(seconds=65)

    phones[officer].expect_call()
    assert "ended before our message began" in notice.timeline


def test_a_drill_is_labeled_in_every_message(agency, desk, phones):
    officer = make_contact(agency, sms="+18595550101", email="duty@example.org")
    desk.page(officer, mode="drill", channels=["sms", "voice", "email"])

    assert phones[officer].expect_text().body.startswith("DRILL: River County: Hazmat")
    assert phones[officer].expect_email("DRILL: Hazmat")["Subject"].startswith("DRILL")
    call = phones["+18595550101"].expect_call().answer()
    assert str(call.press("1").heard).count("This is a drill") == 3
    assert phones[officer].expect_text("is yours").body.startswith("DRILL")


def answer_link(email):
    return re.search(r"/answer/\S+", email.get_content())[0]


def test_an_email_page_is_acknowledged_by_a_button_and_not_by_a_scanner(agency, desk, phones):
    officer = make_contact(agency, email="duty@example.org")
    page = desk.page(officer, channels=["email"], text="<script>Spill</script>")
    link, visitor = answer_link(phones[officer].expect_email("Spill")), Client(True)

    shown = visitor.get(link, {"answer": "acknowledged"})
    visitor.head(link)
    visitor.post(link)
    assert "&lt;script&gt;Spill" in shown.text
    assert visitor.post(link[:-3] + "/", {"answer": "acknowledged"}).status_code == 404
    assert page.state == "active"

    assert "is yours" in visitor.post(link, {"answer": "responding"}).text
    assert (page.state, page.answer) == ("acknowledged", "responding")


def test_a_line_break_cannot_start_a_header(agency, desk, phones):
    officer = make_contact(agency, email="duty@example.org")
    notice = desk.send(to=to(officer), channels=["email"], subject="Spill\nBcc: x@example.org")

    email = phones[officer].expect_email()

    assert (email["Subject"], email["Bcc"]) == ("Spill Bcc: x@example.org", None)
    assert (notice.state, notice.counts["accepted"], notice.counts["reached"]) == (
        "completed",
        1,
        0,
    )
