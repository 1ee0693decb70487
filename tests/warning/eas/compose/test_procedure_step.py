from datetime import timedelta

import pytest
from django.utils import timezone

from tests.support.eas import EXAMPLE, Activation
from warning.eas.models import Message
from warning.procedures import duties, engine
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models import Procedure


@pytest.fixture
def drafted(lima):
    procedure = Procedure.objects.create(agency=lima.agency, slug="p", name="P", trigger="incident")
    params = {name: value for name, value in EXAMPLE.items() if name != "mode"}
    procedure.steps.create(name="EAS", section="1", action="eas", params=params)
    ends = timezone.now() + timedelta(minutes=10)
    engine.fire(lima.agency, Trigger("incident", "live", "incident:1", "Leak", expires_at=ends))
    lima.clock.run_jobs()
    return Activation(lima, Message.objects.get().pk)


def test_a_request_is_withdrawn_with_its_warning(lima, drafted):
    assert drafted.state == "awaiting_approval"
    request = lima.notifier.expect_text("asks")

    duties.stand_down(lima.agency, "incident:1", "Over.")
    request.reply(f"ACK {request.code}")

    assert drafted.state == "cancelled"
    lima.wimt.line.expect_no_call()


def test_a_request_runs_out_with_its_warning(lima, drafted):
    lima.clock.set(timezone.now() + timedelta(minutes=11))

    assert (drafted.post("approve").status_code, drafted.state) == (409, "expired")


def test_an_issued_message_is_cancelled_with_its_warning(lima, drafted):
    drafted.post("approve")
    lima.wimt.staff.expect_text("Air it now")

    duties.stand_down(lima.agency, "incident:1", "Over.")

    lima.wimt.staff.expect_text("CANCELLED", "Do not air it")
    lima.notifier.expect_text("which you approved, was cancelled")
    assert b"<msgType>Cancel<" in drafted.get("cap.xml").content


def test_a_persons_own_update_outlasts_the_warning(lima, drafted):
    drafted.post("approve")
    update = Activation(lima, drafted.post("update", text="It is safe to go out.").data["id"])

    duties.stand_down(lima.agency, "incident:1", "Over.")

    assert update.state == "delivering"
