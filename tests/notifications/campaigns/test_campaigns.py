import re
from datetime import datetime

import pytest

from directory.models import OptOut, Point
from notifications.campaigns import asking
from notifications.campaigns.models import Campaign
from tests.support.factories import make_contact
from tests.support.town import TOWN, residents

MOBILE, SPARE, DESK = "+18595550101", "+18595550102", "+18595550103"


@pytest.fixture(autouse=True)
def _noon(clock, agency):
    clock.set(datetime(2027, 1, 5, 12, tzinfo=agency.zone))


@pytest.fixture
def member(agency):
    return lambda name="Pat Lee", **given: make_contact(agency, name, groups=["staff"], **given)


def start(api, *channels, **options):
    return api.post("campaigns/", {"group": "staff", "channels": channels, **options})


def answers(api, column="state"):
    rows = api.get(f"campaigns/{Campaign.objects.latest('pk').pk}/answers/").json()["results"]
    return [row[column] for row in rows]


def test_each_point_is_asked_and_confirmed_separately(api, member, phones, clock, client):
    pat = member(sms=[MOBILE, SPARE], voice=[MOBILE, DESK], email="pat@example.org")
    pat.points.update(confirmed_at=None, problem="invalid")
    start(api, "sms", "voice", "email", include_unconfirmed=True)

    phones[MOBILE].expect_text("Not an emergency").reply("yes")
    phones[SPARE].expect_text("Reply OK")
    phones[DESK].expect_call().answer().expect_to_hear("right number for Pat Lee").press("1")
    link = re.search(r"http\S+/answer/\S+", phones["pat@example.org"].expect_email().get_content())
    client.post(link[0], {"answer": "confirmed"})
    clock.run_jobs()

    assert answers(api) == ["confirmed", "waiting", "waiting", "confirmed", "confirmed"]
    fixed = [True, False, False, True, True]
    assert [bool(at) for at in answers(api, "answered_at")] == fixed
    assert [point.confirmed for point in pat.points.all()] == fixed
    assert [not point.problem for point in pat.points.all()] == fixed


def test_a_text_counts_days_later_but_not_when_it_answers_a_page(api, member, phones, clock, desk):
    pat, sam = member(sms=MOBILE), member("Sam", sms=SPARE)
    start(api, "sms")
    clock.advance(days=2)
    desk.page(sam)

    phones[pat].text("OK")
    phones[sam].text("OK")
    clock.advance(seconds=6)

    assert answers(api) == ["confirmed", "waiting"]


def test_wrong_and_dead_numbers_are_shown_and_stay_on_the_list(api, member, phones, clock):
    member(sms=[MOBILE, SPARE], voice=DESK, language="es")
    phones[SPARE].behave(sms_error=30005)
    start(api, "sms", "voice")

    phones[MOBILE].expect_text("No es una emergencia").reply("no")
    phones[DESK].expect_call().answer().expect_to_hear("Oprima 1").press("2")
    clock.advance(seconds=10)

    assert answers(api) == ["wrong", "failed", "wrong"]
    assert Point.objects.dialable().count() == 3


def test_those_who_must_not_be_asked_are_listed_with_the_reason(agency, api, member, phones):
    people = [member(voice=MOBILE), member(voice=SPARE), member(kind="resident"), member(sms=DESK)]
    people[0].points.update(confirmed_at=None)
    OptOut.objects.create(agency=agency, channel="voice", address=SPARE)

    assert start(api, "voice").json()["counts"]["skipped"] == 4
    assert [note[:9] for note in answers(api, "note")] == [
        "Unconfirm",
        "Opted out",
        "Takes eme",
        "Has no nu",
    ]
    for person in people:
        phones[person].expect_nothing()


def test_a_shared_line_is_asked_once_across_batches(api, member, phones, clock, monkeypatch):
    monkeypatch.setattr(asking, "BATCH", 2)
    for name in ("Pat", "Sam", "Lee"):
        member(name, sms=MOBILE)
    start(api, "sms")

    phones[MOBILE].expect_text().reply("ok")
    clock.advance(seconds=12)

    assert answers(api) == ["confirmed"] * 3
    phones[MOBILE].expect_nothing()


def test_a_number_changed_since_it_was_asked_is_not_confirmed(api, member, phones, clock):
    pat = member(sms=MOBILE)
    start(api, "sms")
    pat.points.update(address=SPARE, confirmed_at=None)

    phones[MOBILE].expect_text().reply("ok")
    clock.run_jobs()

    assert (answers(api), pat.points.get().confirmed) == (["confirmed"], False)


def test_an_emergency_overtakes_it_and_it_can_be_stopped(
    agency, api, member, desk, phones, clock, settings
):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 0.2
    *_, last = [member() for _ in range(6)]
    homes = residents(agency, 2)
    campaign = start(api, "sms").json()["id"]
    clock.settle()
    assert "still asking" in start(api, "sms").text

    desk.send(to={"area": TOWN})
    clock.advance(seconds=17)
    for home in homes:
        phones[home].expect_text("Hazmat")
    assert api.post(f"campaigns/{campaign}/cancel/").json()["state"] == "cancelled"
    clock.advance(minutes=1)
    phones[last].expect_nothing()
    assert answers(api, "note")[-1] == "Stopped before it was sent."


def test_residents_are_not_woken(agency, api, member, phones, clock):
    pat = member(kind="resident", routine_opt_in=True)
    clock.set(datetime(2027, 1, 5, 22, tzinfo=agency.zone))

    assert "09:00" in start(api, "sms").json()["held_because"]
    phones[pat].expect_nothing()
    clock.set(datetime(2027, 1, 6, 9, tzinfo=agency.zone))
    clock.run_jobs()
    phones[pat].expect_text()
    phones[pat].dial().expect_to_hear("no current message")


def test_only_the_agencys_admin_starts_one(agency, other_agency, api, api_as, member, settings):
    member()
    assert start(api_as(agency, "approver"), "sms").status_code == 403
    assert start(api_as(other_agency), "sms").status_code == 400
    assert start(api).status_code == 400
    settings.EMAIL_ROUTES = []
    assert "EMAIL_URL" in start(api, "email").text


def test_an_admin_starts_from_the_group_and_sees_who_answered(
    agency, other_agency, browser_as, member, phones, clock
):
    pat, browser = member(), browser_as(agency)
    member("Sam Silent")
    group = pat.groups.get().pk
    action = {"action": "confirm_details", "_selected_action": group}
    form = browser.post("/admin/directory/group/", action).url
    assert "required" in browser.post(form, {"group": group}).text
    assert (
        "No answer yet: 2"
        in browser.post(form, {"group": group, "channels": "sms"}, follow=True).text
    )
    phones[pat].expect_text().reply("ok")
    clock.run_jobs()

    pk = Campaign.objects.get().pk
    assert "Confirmed: 1" in browser.get(f"/admin/campaigns/campaign/{pk}/change/").text
    page = f"/admin/campaigns/question/?campaign__id__exact={pk}&state__exact=waiting"
    assert "Sam Silent" in browser.get(page).text
    assert "Pat Lee" not in browser.get(page).text
    assert "Sam Silent" not in browser_as(other_agency).get(page).text
    assert (
        browser.post(f"/admin/directory/contact/{pat.pk}/delete/", {"post": 1}).status_code == 302
    )


def test_a_page_and_a_later_question_do_not_take_each_others_answers(
    api, member, phones, clock, desk
):
    page = desk.page(member(sms=MOBILE))
    phones[MOBILE].expect_text("Hazmat")
    start(api, "sms")

    phones[MOBILE].expect_text("Not an emergency").reply("OK")
    assert page.state == "active"
    clock.advance(seconds=2)
    phones[MOBILE].text(f"NO {page.code}")
    clock.advance(seconds=6)

    assert answers(api) == ["confirmed"]
