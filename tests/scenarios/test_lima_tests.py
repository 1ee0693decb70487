"""Section XIII of Lima's plan: weekly, monthly, statewide and closed-circuit tests."""

import re
from datetime import date, datetime
from zoneinfo import ZoneInfo

import time_machine

from tests.support.eas import decoded, fresh_lima, lima, plain_voice, small_plan
from warning.eas.area_plan.monthly_tests import sunset_on
from warning.eas.models import AreaPlan, EventCode

__all__ = ["fresh_lima", "lima", "plain_voice", "small_plan"]


def local(*when):
    return datetime(*when, tzinfo=ZoneInfo("America/New_York"))


def test_the_plan_loads_18_warning_and_20_optional_codes(fresh_lima):
    assert [EventCode.objects.filter(warning=must).count() for must in (True, False)] == [18, 20]


def test_the_rota_gives_each_month_its_originator_station_and_script(fresh_lima):
    def rota(year):
        return fresh_lima.api.get(f"eas-tests/rota/?year={year}").json()["results"]

    year = rota(2028)

    assert [month["daytime"] for month in year] == [True, False] * 6
    assert " ".join((month["station"] or "SP")[:4] for month in year) == (
        "wimt wkxa SP wimt wkxa wkxa wimt wimt wkxa SP wimt wkxa"
    )
    assert [(m["month"], m["at"]) for m in year if m["statewide"]] == [
        (3, "09:50:00"),
        (10, "04:50:00"),
    ]
    assert len({m["notifier"] for m in year + rota(2029) if m["month"] in (1, 5, 7, 9)}) == 8
    assert "THE COUNTY EMERGENCY OPERATIONS CENTER IN ALLEN COUNTY." in year[0]["script"]
    assert "STUDIOS OF THE LP-2 STATION IN FINDLAY. THIS IS ONLY A TEST." in year[1]["script"]
    assert year[2]["script"].startswith(
        "THIS IS A STATEWIDE TEST OF THE OHIO EMERGENCY ALERT SYSTEM, ORIGINATING FROM THE STATE "
        "EMERGENCY OPERATIONS CENTER IN COLUMBUS."
    )


def test_a_monthly_test_keeps_to_its_side_of_local_sunset(fresh_lima):
    def allowed(*when):
        with time_machine.travel(local(*when)):
            return fresh_lima.request(event="RMT", text=None).status_code == 201

    assert (
        local(2027, 1, 15, 17, 30)
        < sunset_on(fresh_lima.agency, date(2027, 1, 15))
        < local(2027, 1, 15, 17, 37)
    )
    times = [(8, 29), (8, 30), (17, 25), (19, 0)]
    assert [allowed(2027, 1, 15, *time) for time in times] == [False, True, True, False]
    assert [allowed(2027, 2, 15, *time) for time in times] == [True, False, False, True]
    assert allowed(2027, 7, 15, 20, 45)


def test_a_monthly_test_goes_through_the_rotas_station_and_has_60_minutes(lima):
    lima.clock.set(local(2027, 5, 12, 10, 0))
    message = lima.send(event="RMT", text=None, locations=lima.agency.same_codes)

    lima.wkxa.staff.expect_text("Required Monthly Test").reply("aired")
    lima.wimt.line.expect_no_call()
    assert message.script.startswith("THIS IS AN OPERATIONAL AREA TEST OF THE LIMA OHIO AREA")
    lima.clock.advance(minutes=55)
    lima.wert.staff.expect_text("within 60 minutes").reply("aired")

    assert message.statuses["wert-am"] == "aired"
    months = lima.api.get("eas-tests/rota/").json()["results"]
    assert [month["month"] for month in months if month["done"]] == [5]


def test_a_weekly_test_is_codes_only_and_is_not_relayed(lima):
    message = lima.send(event="RWT", text=None)
    lima.clock.advance(seconds=5)

    audio = lima.wimt.line.expect_call().played[0]
    assert (decoded(audio), message.script) == ([message.header, "NNNN"], "")
    assert len(audio) / 2 / 8000 < 12
    assert "It says" not in lima.wimt.staff.expect_text("Required Weekly Test", "Air it now").body
    lima.wert.staff.expect_nothing()


def test_a_drill_carries_dmo_and_goes_closed_circuit_to_the_primaries_alone(lima):
    message = lima.send(mode="drill", event="TOR")
    lima.clock.advance(seconds=5)

    assert decoded(lima.wimt.line.expect_call().played[0])[0].startswith("ZCZC-CIV-DMO-039003+")
    assert message.script.count("This is a drill.") == 2
    text = lima.wimt.staff.expect_text("DRILL", "do not broadcast", "confirm that you received it")
    call = lima.wimt.staff.expect_call().answer().expect_to_hear("Press 1 to confirm")
    letter = lima.wimt.staff.expect_email("do not broadcast").get_content()
    assert not re.search(r"\bair", f"{text.body} {call.heard} {letter}", re.IGNORECASE)
    text.reply(f"NO {text.code}")
    lima.wimt.staff.expect_text("WIMT-FM did not receive it. Do not broadcast it.")
    text.reply(f"ACK {text.code}")
    lima.wimt.staff.expect_text("WIMT-FM received it")
    assert "-DMO-" in message.post("update", text="Again.", event="HMW").data["header"]
    lima.clock.advance(minutes=20)

    lima.wert.staff.expect_nothing()


def test_missed_tests_show_in_readiness_until_they_are_recorded(fresh_lima):
    def missed():
        return {f["code"]: f["message"] for f in fresh_lima.findings() if "test" in f["code"]}

    def record(event, at):
        body = {"station": "wimt-fm", "event": event, "at": at}
        return fresh_lima.api.post("eas-tests/", body).status_code

    with time_machine.travel(local(2027, 5, 12, 12)):
        AreaPlan.objects.update(kept_since=local(2027, 5, 11))
        assert missed() == {}
        AreaPlan.objects.update(kept_since=local(2027, 1, 1))
        assert "April 2027" in missed()["eas-monthly-test-missed"]
        assert "2027-05-02: 44" in missed()["eas-weekly-test-missed"]

        record("RMT", "2027-04-14T12:00")
        assert "eas-monthly-test-missed" in missed()
        record("RMT", "2027-04-14T23:00"), record("RWT", "2027-05-04T09:00")
        assert list(missed()) == ["eas-weekly-test-missed"]
        assert "2027-05-02: 43" in missed()["eas-weekly-test-missed"]
        assert record("RWT", "2027-06-01T09:00") == 400

    with time_machine.travel(local(2027, 5, 25, 12)):
        assert "from 8:30 AM to local sunset" in missed()["eas-monthly-test-due"]
