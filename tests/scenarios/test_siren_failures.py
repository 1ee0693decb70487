"""When a signal fails or a site reports a fault, in Kenton's and Fort Smith's plans."""

import hashlib
import hmac
import json
import time

import pytest

from tests.support.alerts import SEBASTIAN, feature
from tests.support.kenton import run_for
from warning.procedures.duties import waiting
from warning.procedures.models import Procedure
from warning.sirens.models import Siren, SirenSystem

pytestmark = pytest.mark.usefixtures("friday")


def test_the_state_police_are_asked_and_then_kept_informed(fort_smith, controller, clock, phones):
    controller.broken, supervisor = True, phones[fort_smith.first_of("supervisors")]
    SirenSystem.objects.update(polls_per_day=0)
    fort_smith.alert(feature(**SEBASTIAN))
    fort_smith.press("authorise", "Sound the sirens", given_by="The sergeant")
    run_for(clock, 1, 1, 1, 2)

    ask = fort_smith.duty("State Police")
    assert "Ask for one cycle" in ask.script and "answered 503" in ask.script
    supervisor.expect_text("have not sounded", "Tornado Warning", "has reached the State Police")
    fort_smith.press("done", "State Police")

    fort_smith.alert(feature(**SEBASTIAN | {"vtec": "O.EXT.KTSA.TO.W.0001"}, minutes=50))
    run_for(clock, 2, 2)
    update = fort_smith.duty("Update Arkansas State Police")
    assert "The Tornado Warning is now in force until 8:50 AM." in update.script

    fort_smith.alert(feature(**SEBASTIAN | {"vtec": "O.CAN.KTSA.TO.W.0001"}))
    run_for(clock, 2, 2)
    over = "The Tornado Warning is no longer in force here. Do not sound the sirens for it."
    assert over in waiting(fort_smith.agency).get().script
    supervisor.expect_text(over)


def test_a_request_to_sound_them_is_withdrawn_by_a_cancel(fort_smith, clock):
    fort_smith.signal("warning", "Funnel over the river")
    run_for(clock, 1, 61)
    assert "Ask for one cycle" in fort_smith.duty("State Police").script

    fort_smith.signal("cancel", "It has lifted")
    run_for(clock, 2)

    assert "has cancelled the sirens for: Funnel" in waiting(fort_smith.agency).get().script


@pytest.mark.parametrize("loaded_earlier", [False, True])
def test_a_failed_cancel_or_test_never_has_the_sirens_sounded(
    fort_smith, clock, phones, browser_as, loaded_earlier
):
    if loaded_earlier:
        Procedure.objects.filter(trigger="siren-cancel-failure").delete()
    for signal in ("cancel", "quiet", "test"):
        fort_smith.signal(signal, "Repair")
    run_for(clock, 1, 61)

    texts = [text.body for text in phones.sandbox.messages]
    for words in (
        "The sirens may still be sounding: the cancel signal to all sites has not gone through.",
        "Have them silenced another way now.",
        "A siren test has not run (Quiet test signal, all sites): Repair.",
        "There is no emergency. Have the system checked",
    ):
        assert any(words in text for text in texts)
    desk = browser_as(fort_smith.agency).get("/console/").text
    assert "Press the Cancel button now: the sirens may still be sounding" in desk
    assert "Press the Quiet test button, and no other" in desk
    assert ("Ask them to send Cancel" in desk) != loaded_earlier
    for wrong in ("not sounded", "one cycle", "them sounded", "Press the siren button"):
        assert wrong not in desk + "".join(texts)

    fort_smith.signal("warning", "A new funnel")
    assert not waiting(fort_smith.agency).exists()


def test_kchsem_hears_of_sites_that_a_cancel_missed_and_of_a_failed_test(
    kenton, controller, clock, phones
):
    controller.alarms, controller.resets = {7: "no answer"}, {7}
    SirenSystem.objects.update(polls_per_day=0)
    kenton.signal("cancel", "Sounded in error")
    run_for(clock, 1)
    official = phones[kenton.duty_officer]
    official.expect_text("may still be sounding", "did not confirm it: 7.", "silenced from the EOC")

    controller.broken = True
    kenton.signal("test", "Monthly test")
    run_for(clock, 1, 1, 1)

    assert "sounded" not in official.expect_text("A siren test has not run", "503").body
    assert not waiting(kenton.agency).exists()


def test_a_controller_reports_an_alarm_without_being_polled(
    kenton, controller, clock, phones, client, other_agency
):
    def push(body, secret=b"secret", age=0, agency="kenton"):
        body = body if isinstance(body, bytes) else json.dumps({"sites": body}).encode()
        stamp = str(int(time.time()) - age)
        signature = hmac.new(secret, f"{stamp}.".encode() + body, hashlib.sha256).hexdigest()
        headers = {"X-Timestamp": stamp, "X-Signature": signature}
        return client.post(f"/hooks/sirens/{agency}/", body, "application/json", headers=headers)

    SirenSystem.objects.update(polls_per_day=0)
    controller.alarms, controller.resets = {3: "AC power lost", 7: "door open"}, {7}
    forged = [{"secret": b"wrong"}, {"age": 61}, {"agency": other_agency.slug}]
    assert [push({"1": "fire"}, **one).status_code for one in forged] == [403] * 3
    assert [push(bad).status_code for bad in (b"\xff", b"[]", [3])] == [400] * 3
    assert "no siren 99" in push({"99": "x", "7": "door open"}).json()["detail"]

    for _ in range(2):
        assert push({"3": "AC power lost"}).status_code == 202
        run_for(clock, 5)

    assert [poll["sites"] for poll in controller.heard("poll")] == [[3], [7], [3]]
    official = phones[kenton.duty_officer]
    official.expect_text("Siren alarm. Siren 3 (", "AC power lost. Polling did not reset it.")
    official.expect_no_text()

    SirenSystem.objects.update(controller_url="")
    push({"3": "OK", "5": "low battery"})
    run_for(clock, 5)
    official.expect_text("Siren 5 (", "low battery. It could not be polled.")
    assert [siren.number for siren in Siren.objects.exclude(alarm="")] == [5]
