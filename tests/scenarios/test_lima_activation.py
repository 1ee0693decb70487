"""Sections V to X of Lima's plan: an emergency, from the notifier to the last station."""

from tests.support.eas import decoded, lima, plain_voice, small_plan

__all__ = ["lima", "plain_voice", "small_plan"]


def test_a_notifiers_warning_is_played_to_lp1s_equipment_and_to_nobody_else(lima, sandbox):
    message = lima.send(lima.user_of("ALLECOEM"))
    lima.clock.advance(seconds=5)

    assert decoded(lima.wimt.line.expect_call().played[0]) == [message.header, "NNNN"]
    staff = lima.wimt.staff.expect_call().answer().expect_to_hear("Chlorine leak", "Air it now")
    assert staff.played == []
    lima.wimt.staff.expect_text("Hazardous Materials Warning", "Allen County").reply("AIRED")

    assert message.state == "aired"
    lima.wkxa.staff.expect_text("Relay it within 15 minutes")
    lima.clock.advance(minutes=5)
    lima.wkxa.line.expect_no_call()


def test_lp2_is_called_when_lp1_cannot_be_reached(lima):
    lima.wimt.line.behave(calls="busy")
    message = lima.send()
    lima.clock.advance(seconds=12)

    assert decoded(lima.wkxa.line.expect_call().played[0]) == [message.header, "NNNN"]
    lima.wkxa.staff.expect_text("Air it now").reply("aired")
    assert message.state == "aired"

    lima.wimt.staff.expect_text("Relay it within 15 minutes")
    first = lima.wimt.staff.expect_text("Air it now")
    first.reply(f"AIRED {first.code}")
    assert message.statuses["wimt-fm"] == "aired"


def test_when_neither_primary_confirms_the_notifier_and_committee_are_told(lima):
    message = lima.send()
    lima.clock.advance(minutes=3)
    lima.wkxa.line.expect_no_call()

    lima.clock.advance(minutes=2)
    lima.wkxa.line.expect_call()

    lima.clock.advance(minutes=4)
    lima.notifier.expect_text("NOT CONFIRMED ON AIR", "WIMT-FM: it did not confirm in time")
    lima.committee.expect_text("NOT CONFIRMED ON AIR", "Phone the stations.")
    assert [item["kind"] for item in lima.waiting()] == ["undelivered"]

    lima.wimt.staff.expect_text("Air it now").reply("aired")
    assert (message.state, lima.waiting()) == ("aired", [])


def test_stations_have_15_minutes_from_the_primarys_airing_and_the_late_are_chased(lima):
    message = lima.send()
    lima.clock.advance(minutes=2)
    lima.wimt.staff.expect_text("Air it now").reply("aired")
    lima.wert.staff.expect_text("Relay it within 15 minutes").reply("AIRED")
    lima.wktn.staff.expect_text("Relay it within 15 minutes")

    lima.clock.advance(minutes=14, seconds=50)
    lima.wktn.staff.expect_no_call()
    lima.clock.advance(seconds=15)
    lima.wert.staff.expect_no_call()
    assert "no word from WKTN-FM, WKXA-FM" in lima.waiting()[0]["text"]
    chase = lima.wktn.staff.expect_call().answer().press("1")

    assert chase.played == []
    assert message.statuses == {
        "wimt-fm": "aired",
        "wert-am": "aired",
        "wktn-fm": "aired_late",
        "wkxa-fm": "late",
    }
    assert "aired_late" in lima.api.get("eas-log.csv?station=wktn-fm").content.decode()


def test_another_official_must_ask_a_notifier(lima):
    fire_chief = lima.api_as(lima.agency, "approver", "fire-chief")
    message = lima.send(fire_chief)

    assert (message.state, message.header) == ("awaiting_approval", "")
    assert message.get("audio.wav").status_code == message.get("cap.xml").status_code == 409
    assert message.post("approve", fire_chief).status_code == 403
    lima.wimt.line.expect_no_call()

    text = lima.notifier.expect_text("fire-chief asks", "until you approve", "Chlorine leak")
    text.reply("ok")
    assert message.state == "awaiting_approval"
    text.reply(f"ACK {text.code}")

    assert message.header.endswith("-ALLECOEM-")
    lima.wimt.line.expect_call()


def test_a_notifier_cannot_use_anothers_code_unless_that_one_agrees(lima):
    sheriff, director = lima.user_of("ALLECOSO"), lima.user_of("ALLECOEM")
    refused = lima.send(sheriff)
    text = lima.notifier.expect_text("asks")
    text.reply(f"NO {text.code}")
    assert refused.state == "refused"
    lima.wimt.line.expect_no_call()

    assert lima.send(sheriff).post("approve", director).data["state"] == "delivering"


def test_only_what_the_plan_allows_goes_out_and_in_the_plans_form(lima):
    for changes, field, words in [
        ({"text": "x"}, "text", "too little to air"),
        ({"event": "EAN"}, "event", "EAN"),
        ({"notifier": "FIRECHIE"}, "notifier", "FIRECHIE"),
        ({"text": "Stay indoors and close all windows. " * 60}, "text", "over"),
    ]:
        assert words in str(lima.request(**changes).json()[field])
    lima.wimt.staff.expect_nothing()

    streets = " ".join(f"Leave the homes on {n}th St by the north road." for n in range(4, 34))
    message = lima.send(text=f"Chlorine leak. {streets}")

    text = lima.wimt.staff.expect_text(
        "Lima Ohio EAS Operational Area: EAS Hazardous Materials Warning from Allen County EMA",
        'north road." That is only its start: take the whole from our email.',
    )
    letter = " ".join(lima.wimt.staff.expect_email().get_content().split())
    assert (
        "WE INTERRUPT THIS PROGRAM TO ACTIVATE THE EMERGENCY ALERT SYSTEM. Chlorine leak. "
        f"{streets} THIS CONCLUDES THIS EMERGENCY ALERT SYSTEM MESSAGE."
    ) in letter
    text.reply("AIRED")
    lima.wimt.staff.expect_text("Logged: WIMT-FM aired it at")
    assert message.header in lima.api.get("eas-log.csv?station=wimt-fm").content.decode()

    message.post("cancel", reason="The leak is stopped")
    lima.wimt.staff.expect_text("CANCELLED", "Do not air it. The leak is stopped.")
