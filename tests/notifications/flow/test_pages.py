"""Paging, acknowledgement and escalation, as conversations with phones."""

from datetime import timedelta

import pytest
from django.utils import timezone

from directory.base.groups import groups_named
from directory.models import OptOut
from notifications.flow import codes
from notifications.models import Event, PageCode
from tests.support.factories import make_contact
from tests.support.outbox import Desk, to

pytestmark = pytest.mark.outbox_only


@pytest.fixture
def officer(agency):
    return make_contact(agency, "Duty officer")


@pytest.fixture
def backup(agency):
    return make_contact(agency, "Backup")


@pytest.fixture
def director(agency):
    contact = make_contact(agency, "Director", groups=["directors"])
    agency.fallback_group = groups_named(agency, ["directors"])[0]
    agency.save()
    return contact


def test_the_on_call_official_is_paged_and_acknowledges(api, desk, phones, officer):
    now = timezone.now()
    api.post("schedules/", {"slug": "duty", "name": "Duty rota"})
    shift = {"start": now - timedelta(hours=1), "end": now + timedelta(hours=1)}
    api.post("shifts/", shift | {"schedule": "duty", "contact": officer.pk})

    page = desk.page(to={"on_call": ["duty"]})
    text = phones[officer].expect_text("Hazmat spill", f"ACK {page.code}")
    text.reply(f"ack {text.code}")

    phones[officer].expect_text("is yours", "acknowledged")
    assert page.state == "acknowledged"
    assert page.acknowledged_by == {"id": officer.pk, "name": "Duty officer"}
    assert (page.counts["confirmed"], page.counts["pending"]) == (1, 0)


def test_silence_escalates_on_time_and_the_late_responder_is_told_who_took_it(
    desk, phones, clock, officer, backup
):
    page = desk.page(officer, then=[backup])
    late = phones[officer].expect_text("Hazmat")
    clock.advance(seconds=299)
    phones[backup].expect_nothing()

    clock.advance(seconds=1)
    ringing = phones[backup].expect_call()
    phones[backup].expect_text("Hazmat").reply("On my way")
    late.reply("ok")

    phones[officer].expect_text("taken by Backup", "responding")
    assert (page.acknowledged_by["name"], page.answer) == ("Backup", "responding")
    assert ringing.status == "canceled"


def test_an_answer_stops_the_escalation(desk, phones, clock, officer, backup):
    page = desk.page(officer, then=[backup])
    phones[officer].expect_text().reply("monitoring")

    clock.advance(hours=2)

    phones[backup].expect_nothing()
    assert (page.state, page.answer) == ("acknowledged", "monitoring")


def test_declining_escalates_at_once(desk, phones, officer, backup):
    page = desk.page(officer, then=[backup])
    phones[officer].expect_text().reply("sorry, can't make it")

    phones[officer].expect_text("you have declined")
    phones[backup].expect_text("Hazmat")
    assert (page.state, page.counts["confirmed"]) == ("active", 0)


def test_a_late_decline_does_not_cut_short_the_next_step(
    desk, phones, clock, officer, backup, director
):
    page = desk.page(officer, then=[backup, director])
    clock.advance(seconds=300)
    phones[officer].text("no")

    phones[director].expect_nothing()
    assert page.step == 1


def test_a_page_that_is_handed_back_goes_on(desk, phones, officer, backup):
    page = desk.page(officer, then=[backup])
    phones[officer].expect_text().reply("ack")

    phones[officer].text(f"NO {page.code}")

    phones[backup].expect_text("Hazmat")
    assert (page.state, page.acknowledged_by) == ("active", None)


def test_an_exhausted_page_is_loud_and_can_still_be_taken(desk, phones, clock, officer, director):
    page = desk.page(officer)
    clock.advance(seconds=300)

    phones[director].expect_text("UNANSWERED", "Hazmat spill")
    phones[director].expect_call().answer().expect_to_hear("Nobody has taken a page")
    assert page.state == "exhausted"

    phones[officer].text("got it")
    assert page.state == "acknowledged"


def test_a_page_that_expires_unanswered_is_loud_too(desk, phones, clock, officer, backup, director):
    page = desk.page(officer, then=[backup], expires_in=60)
    clock.advance(seconds=400)

    phones[director].expect_text("UNANSWERED")
    phones[backup].expect_nothing()
    phones[officer].text(f"ack {page.code}")
    assert page.state == "expired"


def test_steps_with_nobody_reachable_are_passed_at_once(api, agency, desk, phones, backup):
    api.post("schedules/", {"slug": "empty", "name": "Nobody on call"})
    unconfirmed, landline = make_contact(agency, "Unconfirmed"), make_contact(agency, "Gone")
    unconfirmed.points.update(confirmed_at=None)
    phones[landline].behave(sms_error=30005, calls="failed")

    page = desk.page(to={"on_call": ["empty"]}, then=[unconfirmed, backup])

    phones[backup].expect_text("Hazmat")
    phones[unconfirmed].expect_nothing()
    assert page.timeline.count("Nobody at this step can be reached") == 2


def test_a_step_whose_every_delivery_fails_is_passed_at_once(agency, desk, phones, sandbox, backup):
    bouncing = make_contact(agency, "Bouncing", email="gone@example.org")
    sandbox.carrier.refused_emails.add("gone@example.org")

    desk.page(bouncing, then=[backup], channels=["email"])

    phones[backup].expect_text("Hazmat")
    assert bouncing.points.get().problem == "bouncing"


def test_a_roll_call_needs_everyone_and_chases_only_the_silent(
    desk, phones, clock, officer, backup
):
    page = desk.page(officer, backup, need="all", then=[{"channels": ["voice"]}])
    phones[officer].expect_text().reply("ack")
    assert page.state == "active"

    clock.advance(seconds=300)
    phones[officer].expect_no_call()
    phones[backup].expect_call().answer().press("1")

    assert (page.state, page.counts["confirmed"]) == ("acknowledged", 2)


def test_an_unfinished_roll_call_names_the_silent(desk, phones, clock, officer, backup, director):
    desk.page(officer, backup, need="all")
    phones[officer].text("ack")
    clock.advance(seconds=300)

    assert "Duty officer" not in phones[director].expect_text("roll call from Backup").body


def test_with_two_pages_open_we_ask_which(desk, phones, officer):
    spill, fire = desk.page(officer), desk.page(officer, text="Barge fire")
    phones[officer].expect_text("Hazmat")
    phones[officer].expect_text("Barge").reply("ok")

    phones[officer].expect_text("Which page?", spill.code, fire.code).reply(f"{fire.code} omw")

    assert (spill.state, fire.state) == ("active", "acknowledged")
    assert "“ok”" in spill.timeline


def test_only_a_phone_that_was_paged_can_answer(desk, phones, officer, backup):
    page = desk.page(officer, then=[backup])
    for stranger in (phones[backup], phones["+19075550199"]):
        stranger.text(f"ACK {page.code}")
        stranger.expect_nothing()
    assert page.state == "active"


def test_a_wrong_or_stale_code_never_takes_another_page(desk, phones, officer):
    old = desk.page(officer)
    old.post("cancel")
    page = desk.page(officer, text="Barge fire")
    phones[officer].expect_text("Barge")

    phones[officer].text("ACK 999")
    phones[officer].expect_text("No page to this phone has that code", page.code)
    phones[officer].text(f"ACK {old.code}")

    assert page.state == "active"


@pytest.mark.parametrize(
    "reply", ["I'm driving with Focus turned on. I'll see your message soon.", "not ok", "huh?"]
)
def test_what_is_not_a_yes_is_kept_and_acknowledges_nothing(desk, phones, officer, reply):
    page = desk.page(officer)
    phones[officer].expect_text().reply(reply)

    assert page.state == "active"
    assert reply in page.timeline


@pytest.mark.parametrize("length", [400, 30])
def test_a_reaction_takes_the_page_that_it_quotes(desk, phones, officer, length):
    spill, fire = (
        desk.page(officer),
        desk.page(officer, text="Barge fire below the Roebling bridge"),
    )
    quoted = phones[officer].expect_text("Hazmat").body[:length]

    phones[officer].text(f"Liked “{quoted}…”")

    assert (spill.state, fire.state) == ("acknowledged", "active")


def test_liking_our_confirmation_does_not_take_the_other_page(desk, phones, officer):
    spill, fire = desk.page(officer), desk.page(officer, text="Barge fire")
    phones[officer].expect_text("Hazmat")
    phones[officer].expect_text("Barge").reply(f"ack {spill.code}")

    phones[officer].text(f"Liked “{phones[officer].expect_text('is yours').body}”")

    assert fire.state == "active"


def test_a_chatty_robot_is_not_answered_for_ever(desk, phones, sandbox, officer):
    desk.page(officer)
    phones[officer].expect_text()
    for _ in range(12):
        phones[officer].text("Welcome to Acme Tires")
    assert len(sandbox.phone(officer.points.first().address).texts) == 6


def test_stop_blocks_texts_and_turns_to_voice_until_start(agency, api, desk, phones):
    officer = make_contact(agency, sms="+18595550101")
    first = desk.page(officer)
    phones[officer].expect_text().reply("Stop")

    phones[officer].expect_call().answer().press("1")
    assert first.state == "acknowledged"
    assert api.get(f"contacts/{officer.pk}/").data["points"][0]["opted_out"]
    assert "opted out" in str(api.get("readiness/").json()).lower()

    desk.page(officer, text="Barge fire")
    phones[officer].expect_call().answer().expect_to_hear("Barge fire")

    phones[officer].text("START")
    assert not OptOut.objects.exists()


def test_a_block_that_only_the_carrier_knows_is_learned(desk, phones, officer):
    phones[officer].behave(sms_error=21610, sms_error_at="create")

    desk.page(officer)

    phones[officer].expect_call()
    assert OptOut.objects.get().channel == "sms"


def test_a_bare_yes_acknowledges_although_carriers_read_it_as_an_opt_in(desk, phones, officer):
    page = desk.page(officer)
    phones[officer].expect_text().reply("YES")
    assert page.state == "acknowledged"


def test_a_dispatcher_records_an_answer_given_by_radio(desk, phones, officer, backup):
    page = desk.page(officer)

    page.post("answer", {"contact": backup.pk, "answer": "responding", "via": "radio"})

    phones[backup].expect_text("is yours", "responding")
    assert page.acknowledged_by["name"] == "Backup"
    answer = Event.objects.get(kind="answer")
    assert (answer.text, answer.actor) == ("Backup: responding, by radio.", "river-dispatcher")


def test_a_saved_policy_runs_as_it_was_when_the_page_began(
    api, desk, phones, clock, officer, backup
):
    steps = [{"to": to(officer), "within": 60}, {"to": to(backup), "channels": ["voice"]}]
    assert (
        api.post("policies/", {"slug": "duty", "name": "Duty", "steps": steps}).status_code == 201
    )
    desk.send(policy="duty", channels=None)
    api.patch("policies/duty/", {"steps": steps[:1]})

    clock.advance(seconds=60)

    phones[officer].expect_text("Hazmat")
    phones[backup].expect_call()


def test_a_reply_that_came_while_we_were_down_is_fetched(desk, phones, clock, sandbox, officer):
    first = desk.page(officer)
    clock.run_jobs()
    sandbox.carrier.webhooks = False
    phones[officer].expect_text().reply("ack")
    clock.set(timezone.now() + timedelta(seconds=30))
    second = desk.page(officer, text="Barge fire")
    assert first.state == "active"

    clock.run_jobs()

    assert (first.state, second.state) == ("acknowledged", "active")
    assert first.timeline.count("Reply from") == 1


def test_one_phone_answers_two_agencies_by_code(desk, phones, clock, api_as, officer, other_agency):
    same_person = make_contact(other_agency, sms=officer.points.first().address)
    ours, theirs = desk.page(officer), Desk(api_as(other_agency), clock).page(same_person)

    phones[officer].text(f"ack {theirs.code}")

    assert (ours.state, theirs.state) == ("active", "acknowledged")


def test_a_code_is_not_reused_while_a_late_reply_could_arrive(db, monkeypatch):
    monkeypatch.setattr(codes.secrets, "randbelow", lambda _: 0)
    now = timezone.now()
    assert codes.reserve_code(now - timedelta(days=6)) == "1100"
    assert codes.reserve_code(now) == "11000"

    PageCode.objects.filter(code="1100").update(free_at=now)

    assert codes.reserve_code(now) == "1100"


def test_the_timeline_cannot_be_rewritten(api, desk, officer):
    page = desk.page(officer)
    event = Event.objects.first()

    for change in (event.save, event.delete):
        with pytest.raises(TypeError, match="append-only"):
            change()
    assert api.delete(f"notifications/{page.id}/timeline/").status_code == 405


def test_an_ok_meant_for_a_later_message_does_not_take_the_page(desk, phones, officer):
    page = desk.page(officer)
    phones[officer].expect_text("Hazmat")
    notice = desk.send(to=to(officer), text="Boil your water", strategy="in_order")

    phones[officer].expect_text("Reply OK").reply("OK")

    question = phones[officer].expect_text("still needs an answer", page.code)
    assert (page.state, notice.counts["confirmed"]) == ("active", 1)
    question.reply("ack")
    assert page.state == "acknowledged"


def test_an_ok_does_not_take_a_page_that_came_only_as_an_unanswered_call(desk, phones, officer):
    desk.send(to=to(officer), text="Boil your water").get()
    page = desk.page(officer, channels=["voice"])

    phones[officer].expect_text("Boil").reply("ok")

    assert page.state == "active"


def test_an_answer_to_a_later_page_that_has_closed_does_not_take_the_earlier(desk, phones, officer):
    spill = desk.page(officer)
    phones[officer].expect_text("Hazmat")
    fire = desk.page(officer, text="Barge fire")
    text = phones[officer].expect_text("Barge")
    fire.post("cancel")

    text.reply("On my way")

    phones[officer].expect_text("still needs an answer", spill.code)
    assert spill.state == "active"


@pytest.mark.parametrize("taken", [0, 1])
def test_thanks_for_our_confirmation_do_not_take_the_other_page(desk, phones, officer, taken):
    pages = [desk.page(officer), desk.page(officer, text="Barge fire")]
    phones[officer].text(f"ack {pages[taken].code}")

    phones[officer].expect_text("is yours").reply("ok thanks")
    assert pages[1 - taken].state == "active"

    phones[officer].text("ok")
    assert pages[1 - taken].state == "acknowledged"


def test_backing_out_is_not_lost_behind_a_later_message(desk, phones, officer):
    page = desk.page(officer)
    phones[officer].expect_text().reply("ack")
    desk.send(to=to(officer), text="Staging is at the mall")

    phones[officer].expect_text("Staging").reply("sorry, can't make it")

    phones[officer].expect_text("To hand back", f"NO {page.code}")


def test_a_retracted_page_is_not_spread_by_being_handed_back(desk, phones, officer, backup):
    page = desk.page(officer, then=[backup])
    phones[officer].expect_text().reply("ack")
    page.post("correct")

    phones[officer].expect_text("Disregard").reply(f"no {page.code}")

    phones[officer].expect_text("followed by a correction")
    phones[backup].expect_nothing()


def test_a_page_that_is_handed_back_goes_to_those_it_had_yet_to_reach(
    agency, desk, phones, clock, settings
):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 0.2
    first, second = make_contact(agency), make_contact(agency)
    desk.page(first, second)
    text = phones[first].expect_text("Hazmat")
    text.reply("ack")

    text.reply(f"NO {text.code}")
    clock.advance(seconds=20)

    phones[second].expect_text("Hazmat")
