from datetime import timedelta

import pytest
from django.utils import timezone

from directory.models import Membership
from notifications.models import Notification
from tests.support.factories import make_contact
from tests.support.outbox import to
from tests.support.town import TOWN, residents
from warning.console.progress import progress_of

pytestmark = pytest.mark.outbox_only


def test_a_situation_is_found_by_cads_code_and_its_report_once_it_is_closed(
    kenton, browser_as, clock
):
    browser = browser_as(kenton.agency)
    found = browser.get("/console/situations/?q=1hz01").context["found"]
    assert [one.name for one, _ in found] == ["Hazardous Materials Incident"]

    page = kenton.dispatch("1HZ01", at="Kyles Lane")
    browser.post(f"/console/do/close/{page.reference.partition(':')[2]}/")

    for month in ("", "9999-12", "junk"):
        rows = browser.get(f"/console/reports/?month={month}").context["rows"]
        assert [row[1:3] for row in rows] == [(page.reference, "live")]
    assert browser.get("/console/reports/?month=2001-01").context["rows"] == []
    assert "at Kyles Lane</h1>" in browser.get(f"/console/report/{page.reference}/").text


def test_a_late_answer_learns_who_has_the_page(agency, browser_as, desk):
    first, late = make_contact(agency, "Avery"), make_contact(agency, "Blake")
    page, browser = desk.page(first, late), browser_as(agency)
    for who in (first, late):
        form = {"contact": who.pk, "answer": "responding"}
        answer = browser.post(f"/console/do/answer/{page.id}/", form, follow=True)
    assert "was taken by Avery" in answer.text


def test_progress_accounts_for_every_person_and_send(agency, desk):
    residents(agency, 3)
    make_contact(agency, kind="resident", at=(39.04, -84.5)).points.all().delete()
    callout = desk.send(to={"area": TOWN}, channels=["sms"])
    callout.get()
    sent = Notification.objects.get(pk=callout.id)

    progress = progress_of(sent)

    assert progress["channels"] == [{"channel": "Texts", "total": 3, "sent": 3, "reached": 3}]
    assert progress["series"] == [(int(sent.deliveries.first().sent_at.timestamp()), 3)]
    assert sorted(progress["cells"])[-1] == (39.04, -84.5, 1, 0)
    assert [sum(cell[n] for cell in progress["cells"]) for n in (2, 3)] == [4, 3]


def test_a_scheduled_drill_is_on_the_desk_with_its_date(agency, browser_as, desk):
    when = timezone.localtime(timezone.now() + timedelta(days=20), agency.zone)
    desk.send(mode="drill", to=to(make_contact(agency)), send_at=when.isoformat())
    assert f"for {when:%a %b} {when.day} " in browser_as(agency).get("/console/").text


def test_an_approver_is_asked_once_and_sees_all_that_would_go(agency, browser_as, desk):
    agency.approve_above = 1
    agency.save()
    residents(agency, 2)
    browser = browser_as(agency, "approver", "chief")
    Membership.objects.filter(user__username="chief").update(contact=make_contact(agency))
    callout = desk.send(to={"area": TOWN}, translations={"es": "Busque refugio."})

    for path in ("me/", f"sent/{callout.id}/"):
        page = browser.get(f"/console/{path}").text
        assert page.count(">Refuse<") == 1 and "Busque refugio." in page
