"""The incident's page, the buttons for what comes next, reports and swaps."""

from datetime import timedelta

import pytest
from django.utils import timezone

from directory.base.groups import groups_named
from directory.base.members import enroll
from directory.oncall.models import Schedule, Shift
from directory.oncall.roster import on_call
from notifications.models import Notification
from tests.support.factories import make_contact
from tests.support.kenton import Plan
from tests.support.outbox import twilio_account
from tests.support.town import TOWN, residents
from warning.console.models import SwapRequest
from warning.console.progress import progress_of
from warning.eas.models import Message
from warning.sirens.models import Activation

pytestmark = pytest.mark.outbox_only
HTMX = {"headers": {"HX-Request": "true"}}
FORM = {"latitude": 39, "longitude": -84.5, "distance": "1/2", "channels": ["sms"], "mode": "live"}


def signed_in_as(browser_as, contact, role="dispatcher"):
    member = enroll(contact.agency, contact.name, role)
    member.contact = contact
    member.save()
    return browser_as(contact.agency, role, contact.name)


def test_the_incident_says_how_things_truly_stand(kenton, browser_as, clock, phones):
    page = kenton.dispatch("1HZ01", at="8150 Holton Dr")
    browser, url = browser_as(kenton.agency, "dispatcher"), f"/console/log/{page.reference}/"
    clock.settle()
    shown = browser.get(url).text
    assert "Not yet answered: Page the on-call" in shown and "Done: Page" not in shown
    assert f"It waits on {kenton.duty_officer}" in shown

    for _ in range(2):
        browser.post(f"/console/do/escalate/{page.pk}/", {"step": 0})
    assert kenton.sent().get().step == 1
    phones[kenton.duty_officer].text(f"ACK {page.code}")
    assert f"Taken by {kenton.duty_officer}: Page the on-call" in browser.get(url).text

    named = {"once": "1", "mode": "live", "text": "Call me", "reference": page.reference}
    browser.post("/console/page/", named | {"whom": f"person:{kenton.backup.pk}"})
    phones[kenton.backup].expect_text("Call me")
    browser.post(f"{url}note/", {"once": "1", "note": "Engine 2 on <scene>"})
    residents(kenton.agency, 1)
    form = FORM | {"text": "Evacuate now.", "reference": page.reference}
    browser.post(browser.post("/console/compose/?review", form, **HTMX)["HX-Redirect"])
    shown = browser.get(url).text
    assert all(words in shown for words in ("Call me", "on &lt;scene", "In force", "Evacuate now."))


@pytest.mark.parametrize("typed", ["hazmat", "chlorine leak", "HAZ MAT"])
def test_a_situation_is_found_by_the_words_of_the_trade(kenton, browser_as, typed):
    found = browser_as(kenton.agency).get("/console/situations/", {"q": typed}).context["found"]
    assert "Hazardous Materials Incident" in [one.name for one, _ in found]


def test_an_approval_names_who_is_asked_and_can_be_given_by_radio(agency, desk, phones, browser_as):
    agency.approve_above, agency.approver_group = 0, groups_named(agency, ["chiefs"])[0]
    agency.save()
    chief, other = make_contact(agency, "Chief Ames", groups=["chiefs"]), make_contact(agency)
    residents(agency, 1)
    callout, browser = desk.send(to={"area": TOWN}), browser_as(agency, "dispatcher")
    url = f"/console/do/answer/{Notification.objects.get(purpose='approval').pk}/"
    assert "It waits on Chief Ames." in browser.get("/console/").text

    browser.post(url, {"contact": other.pk, "answer": "acknowledged"})
    assert callout.state == "awaiting_approval"
    browser.post(url, {"contact": chief.pk, "answer": "acknowledged"})

    assert callout.approved_by == "Chief Ames, as recorded by river-dispatcher"
    phones[chief].expect_text("recorded that you approved", "If you did not")


def test_redials_never_set_the_progress_bar_back(agency, desk, phones, clock):
    for person in residents(agency, 4):
        phones[person].behave(calls="no-answer")
    desk.send(to={"area": TOWN}, channels=["voice"])
    for _ in range(4):
        clock.advance(seconds=100)
        (calls,) = progress_of(Notification.objects.get(kind="callout"))["channels"]
        assert (calls["sent"], calls["total"]) == (4, 4)
    assert Notification.objects.get(kind="callout").deliveries.count() > 4


def test_sirens_and_eas_are_confirmed_first_and_eas_is_updated_and_cancelled(
    api_as, clock, browser_as
):
    browser = browser_as(Plan("fort-smith", api_as, clock).agency)
    form = {"mode": "live", "signal": "quiet", "where": "all", "reason": "Repair"}
    draft = browser.post("/console/sirens/", form).url
    assert "LIVE: the sirens" in browser.get(draft).text and not Activation.objects.exists()
    for _ in range(2):
        browser.post(draft)
    assert Activation.objects.count() == 1

    browser = browser_as(Plan("lima", api_as, clock).agency)
    form = {"mode": "live", "notifier": "ALLECOEM", "event": "HMW", "locations": ["039003"]}
    form |= {"valid_minutes": 60, "text": "Chlorine leak in Lima. Shelter in place now."}
    draft = browser.post("/console/eas/", form).url
    assert not Message.objects.exists()
    browser.post(draft)
    for change in ({"text": "Chlorine leak in Lima. Evacuate now."}, {"do": "cancel"}):
        draft = browser.post(f"/console/eas/{Message.objects.latest('pk').pk}/", change).url
        assert "Evacuate now." in browser.get(draft).text
        browser.post(draft)
    first, second = Message.objects.order_by("pk")
    assert (second.replaces, second.state) == (first, "cancelled")


def test_send_to_me_first_reaches_nobody_else(agency, browser_as, phones):
    (resident,), me = residents(agency, 1), make_contact(agency, "Me")
    form = FORM | {"hazard": "gas-leak", "action": "evacuate", "spot": "12 Elm St"}
    form["channels"] = ["sms", "voice"]
    assert (
        "link your user" in browser_as(agency).post("/console/compose/?proof=en", form, **HTMX).text
    )

    signed_in_as(browser_as, me).post("/console/compose/?proof=es", form, **HTMX)

    phones[me].expect_text("PRUEBA, solo para usted", "a menos de media milla de 12 Elm St")
    assert phones[me].expect_call()
    phones[resident].expect_nothing()


def test_a_search_with_no_match_chosen_is_not_left_out_in_silence(agency, browser_as, sandbox):
    residents(agency, 1, groups=["g"])
    form = {"where": "8150 Holton", "groups": ["g"], "text": "Go.", "channels": ["sms"]}
    answer = browser_as(agency).post("/console/compose/?review", form | {"mode": "live"}, **HTMX)
    assert "Choose one of the matches" in answer.text


def test_a_report_gives_the_time_to_reach_half_and_nine_tenths(
    agency, desk, clock, settings, sandbox, phones, browser_as
):
    settings.TWILIO_ACCOUNTS = [twilio_account(sandbox, sms_per_second=0.1)]
    people = residents(agency, 9)
    make_contact(agency, kind="resident", at=(39.02, -84.5), sms=people[0].points.first().address)
    sent = desk.send(to={"area": TOWN}, text="Go.")
    clock.advance(minutes=3)
    sent.post("update", {"text": "Stay out."})
    times = sorted(
        Notification.objects.get(pk=sent.id)
        .deliveries.values_list("sent_at", flat=True)
        .exclude(sent_at=None)
    )

    report = browser_as(agency).get(f"/console/report/sent:{sent.id}/")

    first, newer = report.context["messages_sent"]
    half, most = ((times[n] - times[0]).seconds for n in (3, 7))  # Two share the first phone.
    assert first["marks"] == {50: f"{half} s", 90: f"{most // 60} min {most % 60} s"}
    assert (first["reached"], newer["marks"][90]) == (10, None)
    assert [who for _, _, who in report.context["decisions"]] == ["river-dispatcher"] * 2
    assert report.text.count("<svg") >= 2


def test_a_swap_happens_only_when_the_other_agrees(agency, browser_as, phones):
    schedule, now = Schedule.objects.create(agency=agency, slug="d", name="Duty"), timezone.now()
    avery, blake = (make_contact(agency, name) for name in ("Avery", "Blake"))
    for day, who in enumerate((avery, blake), 1):
        start, end = (now + timedelta(days=n) for n in (day, day + 1))
        Shift.objects.create(agency=agency, schedule=schedule, contact=who, start=start, end=end)
    hers, his = (signed_in_as(browser_as, who, "viewer") for who in (avery, blake))
    url, tomorrow = f"/console/me/swap/{schedule.pk}/primary/", now + timedelta(hours=30)
    assert url in hers.get("/console/me/").text
    page = hers.get(url).context

    hers.post(url, {"gives": page["mine"][0][0], "takes": page["theirs"][0][0]})
    phones[blake].expect_text("Avery asks to swap", "Blake takes")
    answer = f"/console/me/swaps/{SwapRequest.objects.get().pk}/"
    for who in (hers, browser_as(agency)):
        who.post(answer, {"answer": "yes"})
    assert on_call(schedule, tomorrow) == [avery]

    his.post(answer, {"answer": "yes"})
    assert on_call(schedule, tomorrow) == [blake]
    phones[avery].expect_text("Blake agreed to swap")
