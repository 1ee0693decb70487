import pytest

from directory.base.members import enroll
from notifications.bridge.activation.statements import draft_statement
from tests.support.factories import make_contact
from tests.support.kenton import Plan
from tests.support.town import TOWN, residents
from warning.console.buttons import BUTTONS, SENDS
from warning.console.models import StoredDraft
from warning.demo.landing import LANDING
from warning.procedures.models import Duty

pytestmark = pytest.mark.outbox_only


def test_another_agency_sees_nothing_and_a_viewer_does_nothing(
    kenton, other_agency, browser_as, client
):
    page = kenton.dispatch("1HZ01", at="Kyles Lane")
    paths = [f"log/{page.reference}/", f"report/{page.reference}/", f"report/sent:{page.pk}/"]
    paths += [f"sent/{page.pk}/", f"sent/{page.pk}/progress/", "situations/road-closure/"]
    stranger, viewer = browser_as(other_agency), browser_as(kenton.agency, "viewer")
    for path in paths:
        answers = [who.get(f"/console/{path}").status_code for who in (client, stranger, viewer)]
        assert answers == [302, 404, 200], path
    for path in (
        "",
        "me/",
        "sirens/",
        "bridges/",
        "eas/",
        "compose/",
        "ground/",
        "situations/",
        "reports/",
    ):
        assert "Kyles" not in stranger.get(f"/console/{path}").text

    for deed in (*BUTTONS, *SENDS):
        for who, pk in ((stranger, page.pk), (viewer, page.pk), (viewer, Duty.objects.last().pk)):
            who.post(
                f"/console/do/{deed}/{pk}/", {"once": "1", "answer": "acknowledged", "note": "x"}
            )
    viewer.post(
        "/console/page/", {"once": "1", "mode": "live", "text": "x", "whom": "policy:kchsem"}
    )

    assert (kenton.sent().get().state, Duty.objects.last().state) == ("active", "to_do")
    assert client.get("/console/", headers={"HX-Request": "true"}).status_code == 401


def test_a_draft_is_sent_once_and_not_if_its_head_count_has_moved(agency, browser_as, clock):
    residents(agency, 2)
    body = {"mode": "live", "text": "Shelter", "channels": ["sms"], "to": {"area": TOWN}}
    url = (
        f"/console/drafts/{StoredDraft.objects.create(agency=agency, body=body, recipients=2).pk}/"
    )
    browser = browser_as(agency, "dispatcher")
    residents(agency, 8)

    browser.post(url)
    assert not agency.notification_set.exists()
    assert "head count has changed" in browser.get(url).text

    assert browser.post(url).url == browser.post(url).url
    assert agency.notification_set.get().counts["recipients"] == 10


def test_the_report_as_csv_runs_no_formula(agency, browser_as, desk):
    page = desk.page(make_contact(agency, "=cmd"))
    page.post("answer", {"contact": page.to["contacts"][0]})
    report = browser_as(agency).get(f"/console/report/sent:{page.id}/?csv")
    assert '"\'=cmd: acknowledged, by radio."' in b"".join(report.streaming_content).decode()


def test_the_demos_user_lands_where_the_story_was(agency, other_agency, browser_as, monkeypatch):
    for one in (agency, other_agency):
        enroll(one, "demo", "admin")
    for one in (agency, other_agency):
        monkeypatch.setenv(LANDING, one.slug)
        assert browser_as(agency, username="demo").get("/console/").context["member"].agency == one


def test_a_tab_left_open_does_nothing_to_the_agency_switched_to(kenton, other_agency, browser_as):
    browser = browser_as(kenton.agency)
    page = {"once": "1", "mode": "live", "text": "Spill", "whom": "policy:kchsem"}
    assert 'name="desk" value="kenton"' in browser.get("/console/").text

    refused = browser.post("/console/page/", page | {"desk": other_agency.slug}, follow=True)
    poll = browser.get("/console/", headers={"HX-Request": "true", "X-Desk": other_agency.slug})
    assert "Another tab switched" in refused.text and poll.status_code == 409
    assert not kenton.sent().exists()

    for _ in range(2):
        browser.post("/console/page/", page | {"desk": "kenton"})
    assert kenton.sent().count() == 1


def test_a_press_after_being_signed_out_is_reported_as_not_done(db, client):
    answer = client.post("/console/page/", {"text": "Spill"}, follow=True)
    assert "Not done" in answer.text and answer.context["next"] == "/console/"


def test_a_correction_has_no_default_kind(agency, browser_as, desk):
    residents(agency, 1)
    callout = desk.send(to={"area": TOWN}, translations={"es": "Refugio"})
    callout.get()
    browser, url = browser_as(agency), f"/console/do/correct/{callout.id}/"
    assert "Choose a retraction" in browser.post(url, {"once": "1"}, follow=True).text

    browser.post(url, {"once": "1", "kind": "all_clear", "text": "Safe.", "spanish": "Seguro."})
    assert "Seguro." in agency.notification_set.get(corrects=callout.id).translations["es"]


def test_a_drills_statement_cannot_be_sent_live(api_as, clock, browser_as):
    agency = Plan("oregon", api_as, clock).agency
    network = agency.network_set.first()
    draft_statement(network, "drill", "A wave is coming.\nGo uphill.")
    form = {"once": "1", "network": network.pk, "official": network.officials.contacts.first().pk}
    form |= {"mode": "live", "text": "A wave is coming.\r\nGo uphill."}

    browser = browser_as(agency)
    browser.post("/console/bridges/", form | {"code_word": "operation goldfish"})

    assert "drafted for a drill" in browser.get("/console/bridges/").text
    assert not agency.bridge_set.exists()
