"""Appendix 2: when the dispatcher reaches the on-call KCHSEM official."""

import pytest

from directory.readiness.report import findings
from warning.procedures.models import Duty, Procedure, Run, Situation

pytestmark = pytest.mark.outbox_only


def test_an_unanswered_page_goes_to_the_backup(kenton, phones, clock):
    page = kenton.dispatch("1HZ01", at="I-75 and Kyles Lane")
    phones[kenton.duty_officer].expect_text("DISPATCH: Hazardous Materials", "Kyles Lane")

    clock.advance(minutes=5)
    phones[kenton.backup].expect_text(
        "Kenton County Emergency Management: DISPATCH: Hazardous Materials", "Reply ACK"
    ).reply("ack")

    page.refresh_from_db()
    assert page.acknowledged_by == kenton.backup
    for answer in ("monitoring", "responding"):
        body = {"contact": kenton.backup.pk, "answer": answer, "via": "radio"}
        kenton.api.post(f"notifications/{page.pk}/answer/", body)
        phones[kenton.backup].expect_text(f"you are down as {answer}")


def test_the_ten_nature_codes_dispatch_and_others_do_not(kenton):
    codes = "1MCI01 1HZ 1pc02 1TW01 1TT03 1FU01 50001 1SC01 1TRT01 1SWR01".split()  # noqa: SIM905
    assert Situation.objects.exclude(code="").count() == 10
    assert all("DISPATCH" in kenton.dispatch(code, at="Main St").text for code in codes)
    assert kenton.dispatch("1TS01 traffic stop", at="Main St") is None


def test_every_listed_situation_pages(kenton):
    listed = list(Situation.objects.filter(response="notify"))
    for situation in listed:
        kenton.report(situation=situation.slug, address="Main St")
    assert [page.text for page in kenton.sent().order_by("pk")] == [
        f"NOTIFY ONLY: {situation} at Main St." for situation in listed
    ]


def test_a_fuel_spill_dispatches_over_25_gallons_or_when_nobody_knows(kenton):
    amounts = [{"gallons": 25}, {"gallons": "26"}, {}, {"gallons": "a lot"}]
    paged = [bool(kenton.dispatch("1FU01", at="Main St", facts=facts)) for facts in amounts]
    assert paged == [False, True, True, True]
    assert kenton.sent().earliest("pk").text == (
        "DISPATCH: Fuel / Gasoline Spill at Main St. Gallons spilled: 26."
    )


def test_a_closure_that_reaches_30_minutes_also_calls_the_state(kenton):
    closure = {"number": "26-1", "situation": "road-closure", "address": "I-275"}
    assert kenton.report(**closure, facts={"minutes": 15})["duties"] == []

    kenton.report(number="26-1", facts={"minutes": 30})

    assert "Minutes closed: 30" in kenton.sent().get().text
    call = kenton.duty("state duty officer")
    assert "800-255-2587" in call.phone
    assert "closure at I-275" in call.script and "ask the units on scene" in call.script
    done = kenton.api.post(f"duties/{call.pk}/done/", {"note": "Told them"}).data
    assert (done["state"], done["done_by"]) == ("done", "kenton-dispatcher")


def test_an_ehs_facility_is_recognized_as_cad_abbreviates_it(kenton):
    for address in ("8150 HOLTON DRIVE", "CAMCO @ 8150 HOLTON DR FLORENCE KY", "8150 HOLTON"):
        page = kenton.dispatch("1SF01", at=address, text="Structure fire")
        assert "Camco Chemical" in page.text and "859-727-3200" in page.text
    assert "Cincinnati Bell" in kenton.dispatch("9ZZ", at="111 EAST ELEVENTH ST").text
    assert kenton.dispatch("1SF01", at="18150 HOLTON DR", text="Structure fire") is None
    assert kenton.dispatch("MEDICAL", at="8150 HOLTON DR", text="Chest pain") is None


def test_a_repeated_number_is_an_update_and_two_reasons_page_once(kenton):
    spill = {"mode": "live", "number": "26-0412", "nature": "1HZ01", "address": "8150 Holton Dr"}
    first = kenton.api.post("incidents/", spill)
    again = kenton.api.post("incidents/", spill | {"text": "Two drums"})
    assert (first.status_code, again.status_code, again.data["id"]) == (201, 200, first.data["id"])
    assert kenton.sent().count() == 1

    kenton.report(number="26-0412", nature="1MCI01")

    assert "Mass Casualty" in kenton.sent().last().text


def test_those_who_were_paged_hear_of_a_corrected_address(kenton, phones):
    kenton.report(number="7", nature="1HZ01", address="12 Oak St")
    kenton.report(number="7", address="12 Elm St")
    phones[kenton.duty_officer].expect_text("NEW LOCATION", "12 Elm St")


def test_respond_and_notify_only_are_distinct(kenton):
    assert "RESPONSE REQUESTED" in kenton.dispatch("Assist", at="Main St", request="respond").text
    assert "Fire Alert channel" in kenton.duty("Add KCHSEM").script
    assert "NOTIFY ONLY" in kenton.dispatch("Assist", at="Elm St", request="notify").text
    assert Duty.objects.filter(action="task").count() == 1


def test_an_unconfirmed_funnel_cloud_goes_to_units_and_the_official(kenton):
    kenton.report(situation="tornado-unconfirmed", address="Ludlow")
    assert "closest to Ludlow" in kenton.duty("closest units").script
    assert "from another source at Ludlow" in kenton.sent(kind="page").get().text


def test_spotter_reports_that_meet_the_criteria_become_a_call_to_the_nws(kenton, browser_as):
    desk = browser_as(kenton.agency, "dispatcher")
    assert desk.get("/console/situations/spotter-report/").text.count("<br>") == 23
    for word, line in {
        "evacuation": "Flooding that leads to an evacuation",
        "roof": "High water rescue from a roof or tree",
        "carried": "Vehicle carried away by flood water",
    }.items():
        found = desk.get(f"/console/situations/?q={word}").text
        assert line in found and "Wall cloud" not in found

    assert kenton.report(situation="spotter-report", facts={"hail_inches": 0.25})["duties"] == []
    kenton.report(situation="spotter-report", facts={"hail_inches": 0.5})
    call = kenton.duty("Call the NWS")
    assert "800-899-2748" in call.phone
    assert "calling from Kenton County KCECC" in call.script and "callback number" in call.script

    kenton.press("done", "Call the NWS")
    kenton.report(situation="flooding", address="Banklick Creek", text="Two homes evacuated.")
    assert "Two homes evacuated." in kenton.duty("Call the NWS").script
    assert "Significant flooding at Banklick Creek" in kenton.sent(kind="page").get().text


def test_eas_goes_through_the_state_and_warning_on_the_ground_is_tasks(kenton):
    kenton.report(situation="eas-request", text="Shelter in place")
    assert "KYEM" in kenton.duty("activate EAS").phone
    assert "authenticate the request. The message: Shelter" in kenton.duty("activate EAS").script
    kenton.report(situation="local-warning", address="Ludlow", text="Leave now.")
    assert "around Ludlow to announce: Leave now." in kenton.duty("loudspeakers").script
    assert "within five miles of Ludlow" in kenton.duty("transmitter").script
    assert "Send teams to Ludlow" in kenton.duty("Door to door").script


def test_cads_own_words_page_and_readiness_asks_where_the_facilities_are(kenton):
    page = kenton.dispatch("MVA W/ INJURIES", at="Dixie Hwy", text="School bus vs car, 12 on board")
    assert "Accident with an occupied bus at Dixie Hwy" in page.text

    def unplaced():
        return [one.message for one in findings(kenton.agency) if one.code == "unplaced_facilities"]

    assert unplaced()[0].startswith("20 facilities have no coordinates")
    kenton.agency.facility_set.exclude(slug="iofina").update(latitude=39, longitude=-84.5)
    assert "around it: Iofina." in unplaced()[0]


def test_a_rehearsal_says_who_and_why_and_sends_nothing(kenton):
    body = {"mode": "live", "nature": "1HZ01", "address": "Main St"}
    steps = kenton.api.post("incidents/rehearse/", body).data["steps"]

    assert kenton.duty_officer.name in steps[0]["what"]
    assert any("situation is “hazardous" in step["what"] for step in steps if not step["applies"])
    assert not kenton.sent().exists() and not Run.objects.exists()


def test_an_incident_needs_a_mode_and_a_drill_is_labeled(kenton, phones):
    assert "mode" in kenton.api.post("incidents/", {"nature": "1HZ01"}).data
    kenton.report(mode="drill", nature="1HZ01")
    phones[kenton.duty_officer].expect_text("DRILL: ")
    assert kenton.duty("Add KCHSEM").script.startswith("DRILL")


def test_a_narrative_can_raise_an_amount_and_never_holds_back_a_page(kenton):
    assert kenton.dispatch("1FU01", at="Elm St", text="5 gallons so far, from a tanker")
    assert not kenton.dispatch("1FU01", at="Oak St", number="1", facts={"gallons": 10})
    assert "spilled: 1200" in kenton.dispatch("1FU01", at="", number="1", text="NOW 1,200 GAL").text

    kenton.report(number="2", situation="road-closure", facts={"minutes": 15})
    assert kenton.report(number="2", nature="MVA", text="Tow due 1430 hrs")["duties"] == []
    kenton.report(number="2", text="Closed 1.5 hours")
    assert "Minutes closed: 90" in kenton.sent().last().text


def test_what_is_in_doubt_pages(kenton):
    assert kenton.dispatch("1FU01", at="Main St", facts={"gallons": "NaN"})
    assert kenton.dispatch("1FU01 1SC01", at="Main St", facts={"gallons": 1})
    assert kenton.dispatch("MAJOR ROAD CLOSED", at="I-275")
    for words in ("Cooling systems failed", "Six workers sick", "Medical, ammonia in the eyes"):
        assert kenton.dispatch("9ZZ", at="8150 HOLTON DR", text=words), words
    for address in ("8150A HOLTON DR", "111 11TH ST", "CAMCO CHEMICAL"):
        assert "EHS facility" in kenton.dispatch("1SF01", at=address).text
    assert not kenton.dispatch("1SF01", at="WHITE CASTLE, 12 MAIN ST")


def test_unread_text_is_paged_where_the_plan_has_no_procedure_for_it(kenton, phones):
    Procedure.objects.filter(trigger="incident").delete()
    kenton.report(text="brg frr mile 471")
    phones[kenton.duty_officer].expect_text("as it came: brg frr mile 471")
