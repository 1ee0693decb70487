import json
from datetime import timedelta

import pytest
from django.utils import timezone

from notifications.models import Alarm
from tests.support.factories import make_contact
from warning.procedures import engine
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models import Duty, Procedure

NOTIFY = {"action": "notify", "params": {"to": {"groups": ["chiefs"]}, "text": "{summary}"}}
ASKING = NOTIFY | {"authority": "official", "officials": {"groups": ["mayors"]}, "act_after": 60}
SPILL = Trigger("incident", "live", "incident:1", "Spill", {"summary": "Spill"})


@pytest.fixture
def chief(agency):
    return make_contact(agency, "Chief", groups=["chiefs"])


@pytest.fixture
def mayor(agency):
    return make_contact(agency, "Mayor", groups=["mayors"])


def save(api, *steps, **fields):
    steps = [{"name": f"Step {n}", "section": "1"} | step for n, step in enumerate(steps)]
    body = {"slug": "p", "name": "P", "trigger": "incident", "steps": steps}
    return api.post("procedures/", body | fields)


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ({"action": "dance"}, "Choose one of"),
        (NOTIFY | {"params": {"text": "x", "to": {"groups": ["nobody"]}}}, "Unknown in groups"),
        ({"action": "task", "params": {"script": "{adress}"}}, "no fact “adress”"),
        (NOTIFY | {"when": {"levle": "warning"}}, "no fact “levle”"),
        (NOTIFY | {"when": {"text": {"above": 1}}}, "at_least"),
        (NOTIFY | {"authority": "official"}, "Name someone"),
    ],
)
def test_a_slip_is_found_when_the_procedure_is_saved(api, chief, step, words):
    assert words in str(save(api, step).data["steps"])
    assert not Procedure.objects.exists()


def test_an_admin_edits_a_procedure_and_slips_are_named(agency, browser_as, chief):
    form = {
        "slug": "p",
        "name": "P",
        "trigger": "incident",
        "steps-TOTAL_FORMS": 1,
        "steps-INITIAL_FORMS": 0,
    }
    step = {
        "position": 1,
        "name": "Tell",
        "section": "1",
        "action": "notify",
        "authority": "automatic",
    }
    form |= {f"steps-0-{name}": value for name, value in step.items()}
    url, browser = "/admin/procedures/procedure/add/", browser_as(agency)

    assert "This field is required" in browser.post(url, form | {"steps-0-params": "{}"}).text
    assert (
        browser.post(url, form | {"steps-0-params": json.dumps(NOTIFY["params"])}).status_code
        == 302
    )


def test_a_failing_step_is_loud_holds_up_no_other_and_can_be_retried(
    agency, api, phones, chief, mayor
):
    save(api, NOTIFY | {"params": {"to": {"groups": ["mayors"]}, "text": "First"}}, NOTIFY)
    agency.fallback_group = chief.groups.get()
    agency.save()
    mayor.groups.get().delete()

    failed, _ = engine.fire(agency, SPILL)

    phones[chief].expect_text("FAILED: Step 0")
    assert Alarm.objects.get(cleared_at=None).code == "step-failed"
    phones[chief].expect_text("Spill")
    assert "would fail" in str(api.get("readiness/").json())
    deputy = make_contact(agency, groups=["mayors"])
    assert api.post(f"duties/{failed.pk}/retry/").data["state"] == "done"
    phones[deputy].expect_text("First")


def test_duties_stored_before_a_crash_are_finished(agency, api, clock, phones, chief):
    save(api, NOTIFY)
    engine.begin(agency, SPILL)
    clock.run_jobs()
    phones[chief].expect_text("Spill")


@pytest.mark.parametrize(("reply", "state"), [("ACK", "done"), ("NO", "refused")])
def test_an_official_decides_by_text(agency, api, phones, chief, mayor, reply, state):
    save(api, ASKING)
    engine.fire(agency, SPILL)
    request = phones[mayor].expect_text("authority is needed")
    phones[chief].expect_nothing()

    request.reply(f"{reply} {request.code}")

    assert (Duty.objects.get().state, Duty.objects.get().done_by) == (state, "Mayor")


def test_the_dispatcher_must_act_when_no_official_answers(
    agency, api, api_as, clock, phones, chief, mayor
):
    save(api, ASKING)
    (duty,) = engine.fire(agency, SPILL)
    desk, path = api_as(agency, "dispatcher"), f"duties/{duty.pk}/authorise/"
    assert "given_by" in desk.post(path).data
    clock.advance(seconds=60)

    assert "no official answered" in desk.post(path).data["authorised_by"]

    phones[chief].expect_text("Spill")
    duty.request.refresh_from_db()
    assert duty.request.state == "active"


def test_a_call_out_with_no_area_fails_and_never_goes_to_everyone(agency, api, clock, sandbox):
    make_contact(agency, kind="resident", at=(39, -84.5))
    save(api, {"action": "callout", "params": {"text": "{summary}"}})
    engine.fire(agency, SPILL)
    clock.run_jobs()
    assert (Duty.objects.get().state, sandbox.messages) == ("failed", [])


@pytest.mark.parametrize("clock_ran", [True, False])
def test_a_request_for_authority_lapses_after_an_hour_and_can_be_made_again(
    agency, api, clock, phones, chief, mayor, clock_ran
):
    save(api, ASKING)
    (duty,) = engine.fire(agency, SPILL)
    stale = phones[mayor].expect_text("authority is needed")
    clock.set(timezone.now() + timedelta(minutes=61))
    assert api.post(f"duties/{duty.pk}/authorise/").status_code == 409
    if clock_ran:
        clock.run_jobs()
        assert Duty.objects.get().state == "failed"

    stale.reply(f"ACK {stale.code}")

    again = api.post(f"duties/{duty.pk}/retry/").data
    assert (again["state"], again["must_act"]) == ("awaiting_authority", False)
    stale.reply(f"ACK {stale.code}")
    phones[chief].expect_nothing()
    stale.reply(f"ACK {Duty.objects.get().request.code}")
    phones[chief].expect_text("Spill")


def test_monitoring_is_not_authority(agency, api, phones, chief, mayor):
    save(api, ASKING)
    engine.fire(agency, SPILL)
    request = phones[mayor].expect_text("authority is needed")

    request.reply(f"{request.code} monitoring")

    duty = Duty.objects.get()
    assert (duty.state, duty.request.state) == ("awaiting_authority", "active")
