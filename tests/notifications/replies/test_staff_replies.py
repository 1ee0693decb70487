"""What a reply does to a page, and what the desk is shown."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone

from tests.support.factories import make_contact
from tests.support.outbox import to
from tests.support.town import TOWN, residents

pytestmark = pytest.mark.outbox_only


@pytest.fixture
def officer(agency):
    return make_contact(agency, "Pat Quill")


@pytest.fixture
def backup(agency):
    return make_contact(agency, "Dana Reed")


@pytest.fixture
def page(desk, phones, officer, backup):
    page = desk.page(officer, then=[backup])
    phones[officer].expect_text("Hazmat")
    return page


def waiting(api):
    return api.get("inbox/?handled=false").json()["results"]


def test_a_hand_off_escalates_at_once_and_its_words_are_shown(api, phones, page, officer, backup):
    phones[officer].text("Ok, page Dana instead")

    phones[backup].expect_text("Hazmat")
    assert page.state == "active"
    assert [one["text"] for one in waiting(api)] == ["Ok, page Dana instead"]


@pytest.mark.parametrize("words", ["1202 en route", "Quill responding", "omw to Kyles Lane", "3"])
def test_a_yes_takes_it_and_troubles_nobody(api, phones, page, officer, words):
    phones[officer].text(words)

    assert (page.state, page.answer, waiting(api)) == ("acknowledged", "responding", [])


@pytest.mark.parametrize(
    ("key", "answer"), [("1", "acknowledged"), ("2", "declined"), ("4", "monitoring")]
)
def test_the_digits_of_a_call_answer_though_a_notice_came_since(
    desk, phones, page, officer, key, answer
):
    desk.send(to=to(officer), text="Meeting moved to 3")

    phones[officer].text(key)

    assert page.get("recipients/")["results"][0]["answer"] == answer


@pytest.mark.parametrize(("button", "state"), [("yes", "acknowledged"), ("no", "active")])
def test_anything_else_is_asked_about_and_one_click_settles_it(
    agency, api, browser_as, phones, page, officer, backup, button, state
):
    phones[officer].text("Ok, let me see if I can get a <b>sitter</b>")
    phones[officer].expect_text(f"ACK {page.code}", "1 for yes")
    phones[officer].expect_no_text()
    phones[backup].expect_nothing()

    browser = browser_as(agency, "dispatcher")
    shown = browser.get("/console/").text
    assert "get a &lt;b&gt;sitter" in shown
    form = re.search(r'action="(/console/do/answer/[^"]+)"(.*?)</form>', shown)
    answer = re.search(rf'value="(\w+)">That is a {button}<', form[2])[1]
    browser.post(form[1], {"contact": officer.pk, "texted": 1, "answer": answer})

    assert (page.state, page.step, waiting(api)) == (state, int(button == "no"), [])


def test_the_escalation_runs_on_past_a_machine_which_is_not_answered(
    api, clock, phones, page, officer, backup
):
    phones[officer].text("Auto-reply: Got your text! I am away from my phone until 8am.")
    clock.advance(seconds=301)

    phones[backup].expect_text("Hazmat")
    phones[officer].expect_nothing()
    assert [one["kind"] for one in waiting(api)] == ["other"]


def test_a_question_beside_a_yes_takes_the_page_and_is_put_before_the_desk(
    api, phones, page, officer
):
    phones[officer].text("On my way, what's the address?")
    (item,) = waiting(api)
    api.post(f"inbox/{item['id']}/answer/", {"text": "Exit 189, northbound"})

    assert (page.state, item["kind"]) == ("acknowledged", "question")
    phones[officer].expect_text("Exit 189")


def test_the_eta_is_kept_shown_and_brought_up_to_date(agency, browser_as, phones, page, officer):
    def in_minutes(minutes):
        return f"ETA {(timezone.now() + timedelta(minutes=minutes)).astimezone(agency.zone):%H:%M}"

    phones[officer].text("Responding, ETA 25 minutes")
    phones[officer].expect_text(in_minutes(25))
    phones[officer].text("eta 40")

    for path in ("/console/", f"/console/sent/{page.id}/"):
        assert in_minutes(40) in browser_as(agency).get(path).text
    assert page.eta == page.get("recipients/")["results"][0]["eta"] is not None

    phones[officer].text("can't make it after all")
    assert (page.state, page.eta) == ("active", None)


def test_being_stuck_in_traffic_is_no_plea_but_a_crash_is(api, phones, page, officer):
    phones[officer].text("stuck behind a train, might not make it")
    phones[officer].text("I crashed, send help")

    assert [one["kind"] for one in waiting(api)] == ["help", "other"]


def test_an_approver_who_hands_it_on_refuses_nothing(agency, desk, phones):
    approver = make_contact(agency, "Mayor", groups=["approvers"])
    agency.approver_group, agency.approve_above = approver.groups.get(), 1
    agency.save()
    residents(agency, 2)
    callout = desk.send(to={"area": TOWN})
    asked = phones[approver].expect_text("to approve")

    asked.reply(f"{asked.code} I'm out of town, ask Dana")
    assert callout.state == "awaiting_approval"

    asked.reply(f"{asked.code} 1")
    assert callout.state == "completed"


@pytest.mark.parametrize("words", ["eta 15", "En route to Kyles Lane"])
def test_more_about_the_page_just_taken_does_not_take_another(desk, phones, page, officer, words):
    second = desk.page(officer, text="Train derailment")
    phones[officer].text(f"ACK {page.code}")

    phones[officer].text(words)

    assert second.state == "active"


@pytest.mark.parametrize("two_numbers", [True, False])
def test_an_answer_to_an_evacuation_takes_no_page(agency, desk, phones, settings, two_numbers):
    settings.TWILIO_ACCOUNTS[0]["page_number"] = "+18005550101" if two_numbers else ""
    officer = make_contact(agency, at=(39, -84.5))
    residents(agency, 1)
    page = desk.page(officer)
    page.get()
    desk.send(to={"area": TOWN}, text="Leave now")

    phones[officer].expect_text("Leave now").reply("1" if two_numbers else "We are leaving now")

    assert page.state == "active"


def test_a_yes_to_the_dispatchers_question_takes_no_page(api, clock, phones, page, officer):
    phones[officer].text("hmm")
    clock.advance(seconds=1)
    api.post(f"inbox/{waiting(api)[0]['id']}/answer/", {"text": "Should I page Dana instead?"})

    phones[officer].text("Yes")

    assert (page.state, waiting(api)[-1]["text"]) == ("active", "Yes")


def test_a_holder_whom_we_cannot_read_is_told_how_to_hand_it_back_and_so_is_the_desk(
    agency, api, browser_as, phones, page, officer
):
    for words in ("omw", "truck died", "still dead", "HELP"):
        phones[officer].text(words)

    for words in ("is yours: you", f"reply NO {page.code}", "911"):
        phones[officer].expect_text(words)
    phones[officer].expect_no_text()
    assert "handing it back" in browser_as(agency).get("/console/").text
    assert waiting(api)[0]["kind"] == "help"
