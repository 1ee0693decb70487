"""Absences and doubtful titles, from the import to the click that settles them."""

from datetime import timedelta
from io import BytesIO

import lxml.html
import pytest
from django.utils import timezone

from directory.models import Contact
from directory.oncall import checks
from directory.oncall.calendars import importing
from directory.oncall.jobs import refresh_calendars
from directory.oncall.models import Calendar, SettledTitle
from directory.oncall.roster import on_call
from directory.readiness.report import findings
from tests.support.calendars import event, every_day, ics
from tests.support.factories import make_contact

pytestmark = pytest.mark.usefixtures("march")


@pytest.fixture
def load(duty):
    def run(*events):
        return importing.add_calendar(duty, file=BytesIO(ics(*events)), name="Office")[0]

    return run


@pytest.fixture
def click(agency, browser_as, duty):
    def press(choice, role="admin", **more):
        browser, path = browser_as(agency, role), f"/admin/oncall/schedule/{duty.pk}/titles/"
        [key] = lxml.html.fromstring(browser.get(path).text).xpath("//*[@name='key']/@value")
        return browser.post(path, {"key": key, "choice": choice} | more, follow=True)

    return press


def today(title):
    return event(title, "DTSTART;VALUE=DATE:20270301")


def now(duty):
    return [on_call(duty, timezone.now(), tier) for tier in ("primary", "backup")]


def test_a_stand_in_in_the_calendar_relieves_the_rotation_for_that_time(
    duty, rotate, load, ann, bob
):
    rotate(ann)
    calendar = load(today("Bob covering for Ann (vacation)"))
    assert (now(duty), on_call(duty, timezone.now() + timedelta(days=1))) == ([[bob], []], [ann])
    assert importing.problems(calendar)[0].startswith("Absence: “Bob covering")
    assert list(checks.calendars(duty.agency)) == []

    load(today("Bob O'Neil"))
    assert now(duty) == [[ann, bob], []]


def test_an_absence_never_leaves_nobody_and_asks_for_a_stand_in(
    agency, browser_as, duty, rotate, load, ann, bob
):
    rotate(ann)
    load(today("Ann Lee out of town"))
    [finding] = checks.schedule_gaps(agency)
    assert (finding.code, finding.level, now(duty)) == ("on-call-away", "error", [[ann], []])

    admin = browser_as(agency)
    form = lxml.html.fromstring(admin.get(finding.fix).text).get_element_by_id("override_form")
    admin.post(finding.fix, dict(form.form_values()) | {"contact": bob.pk})
    assert (now(duty), list(checks.schedule_gaps(agency))) == ([[bob], []], [])


def test_a_choice_takes_effect_at_once_and_outlasts_the_next_download(
    agency, duty, server, click, ann, march
):
    server.pages["/a.ics"] = ics(every_day("Ann Lee <b>shadow</b>"))
    importing.add_calendar(duty, url=f"{server.url}/a.ics", name="")
    [finding] = checks.calendars(agency)
    assert (now(duty), finding.fix) == ([[ann], []], f"/admin/oncall/schedule/{duty.pk}/titles/")

    assert "<b>" not in click(f"backup:{ann.pk}").text
    assert (now(duty), len(server.asked)) == ([[], [ann]], 1)

    server.pages["/a.ics"] = ics(every_day("ANN LEE <b>Shadow</b>"))
    march.shift(timedelta(minutes=16))
    refresh_calendars()
    assert (now(duty), len(server.asked), list(checks.calendars(agency))) == ([[], [ann]], 2, [])

    click("forget")
    assert (now(duty), len(list(checks.calendars(agency)))) == ([[ann], []], 1)


def test_a_title_can_be_kept_or_made_an_absence(agency, duty, rotate, load, click, ann, bob):
    rotate(ann)
    rotate(bob)
    load(every_day("Ann Lee in Denver"))
    click("keep")
    assert (now(duty), list(checks.calendars(agency))) == ([[ann, bob], []], [])
    click(f"away:{ann.pk}")
    assert now(duty) == [[bob], []]


def test_a_nickname_is_given_to_someone_until_they_leave(agency, duty, load, click, bob):
    calendar = load(every_day("Bobby"))
    assert "Choose a member of staff" in click("primary").text
    click("primary", contact=bob.pk)
    assert now(duty) == [[bob], []]

    Contact.objects.update(active=False)
    calendar.refresh_from_db()
    importing.refresh(calendar)
    assert [finding.code for finding in checks.calendars(agency)] == ["shift-unmatched"]


def test_an_ignored_title_is_read_afresh_when_its_person_joins(agency, duty, load, click):
    load(every_day("Zed Young"))
    click("ignore")
    zed = make_contact(agency, "Zed Young")
    refresh_calendars()
    assert now(duty) == [[zed], []]


def test_a_refresh_that_began_earlier_does_not_undo_a_choice(duty, load, click, ann, monkeypatch):
    calendar, prepare = load(every_day("Ann Lee in Denver")), importing.prepare
    monkeypatch.setattr(importing, "prepare", lambda one: (prepare(one), click("ignore"))[0])
    importing.refresh(calendar)
    assert now(duty) == [[], []]


def test_only_this_agencys_admins_settle_and_only_on_its_staff(
    other_agency, browser_as, duty, load, click
):
    load(every_day("Zed"))
    assert click("ignore", "dispatcher").status_code == 403
    assert "Choose a member" in click(f"primary:{make_contact(other_agency).pk}").text
    path = f"/admin/oncall/schedule/{duty.pk}/titles/"
    assert browser_as(other_agency).get(path).status_code == 404
    assert not SettledTitle.objects.exists()


def test_titles_that_an_earlier_release_listed_are_still_shown(api, agency, browser_as, duty, load):
    load(every_day("Zed"))
    old = {"summary": "Zed", "reason": "Unknown.", "start": "2027-03-01T00:00:00-05:00", "count": 1}
    Calendar.objects.update(unmatched=[old])
    assert api.get("calendars/").json()["results"][0]["unmatched"] == [old | {"review": True}]
    assert "shift-unmatched" in [finding.code for finding in findings(agency)]
    assert browser_as(agency).get(f"/admin/oncall/schedule/{duty.pk}/titles/").status_code == 200


@pytest.mark.slow
def test_a_title_is_settled_in_a_browser(
    transactional_db, tab, agency, duty, rotate, load, ann, bob
):
    rotate(
        ann, bob, from_time="18:00", until_time="06:00", weekdays=["mon", "tue"], handover_time=None
    )
    load(today("Ann Lee / Bob (shadow)"), today("Cy’s party"), today("Ann Lee out of town"))
    tab.sign_in(agency)
    tab.goto(f"/admin/oncall/schedule/{duty.pk}/month/")
    tab.get_by_role("link", name="Review titles (2)").click()
    tab.get_by_role("group", name="Bob O'Neil").get_by_role("button", name="Backup").click()
    tab.get_by_text("is settled: Ann Lee is primary; Bob O'Neil is backup").wait_for()
    tab.check("review-titles")
    assert now(duty) == [[ann], [bob]]
