"""Each flow in Chromium. Buttons are pressed by keyboard, and axe looks at each page."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from notifications.audio.recordings import store_recording
from notifications.models import Notification
from tests.support.alerts import NORTH_KENTON, SEBASTIAN, feature
from tests.support.factories import make_contact
from tests.support.kenton import Kenton, Plan, run_for
from tests.support.shapes import box
from tests.support.sounds import tone
from tests.support.town import residents
from warning.eas.models import Message
from warning.sirens.models import Activation

pytestmark = pytest.mark.browser
expect.set_options(timeout=20_000)
MARKUP = "<img src=x onerror=alert(1)>"


def test_the_desk_pages_works_a_checklist_and_says_when_the_server_is_lost(tab, api_as, clock):
    kenton = Kenton("kenton", api_as, clock, residents=40)
    tab.sign_in(kenton.agency, contact=kenton.duty_officer)
    tab.goto("/console/")
    kenton.dispatch("1HZ01", at="8150 Holton Dr", text="Two drums leaking")
    kenton.alert(feature(area=NORTH_KENTON))
    expect(tab.get_by_text("Press the siren button now")).to_be_visible()
    tab.check("desk")

    tab.press("I have pressed it")
    expect(tab.get_by_text("Recorded.")).to_be_visible()
    tab.get_by_placeholder("What and where").fill(MARKUP)
    tab.get_by_role("button", name="Page LIVE").dblclick()
    expect(tab.locator("blockquote")).to_have_text(MARKUP)
    assert kenton.sent(text=MARKUP).count() == 1
    tab.check("page")

    tab.goto("/console/situations/")
    tab.type("closed")
    expect(tab.locator("#found article")).to_have_count(2)
    expect(tab.get_by_text("Road closed or impassable from high water")).to_be_visible()
    tab.get_by_role("link", name="Major road closed").press("Enter")
    tab.get_by_label("Where").fill("I-275")
    tab.check("situation")
    tab.press("Start LIVE")
    tab.get_by_label("Note", exact=True).fill("Told them")
    tab.keyboard.press("Enter")  # It might be the reason to skip, so it must not mean Done.
    clock.settle()
    tab.check("checklist")
    tab.press("Done")
    tab.get_by_role("link", name="After-action report").press("Enter")
    expect(tab.get_by_text("done. Told them").first).to_be_visible()
    tab.check("report")

    tab.set_viewport_size({"width": 375, "height": 740})
    tab.check("report-phone")
    tab.goto("/console/me/")
    tab.check("mine")
    tab.press("Responding")
    expect(tab.get_by_text("Recorded.")).to_be_visible()
    assert kenton.sent(answer="responding").count() == 1
    tab.goto("/console/")
    tab.check("desk-phone")
    tab.route("**/console/", lambda route: route.abort())
    expect(tab.get_by_text("The server is not answering")).to_be_visible()


def test_a_call_out_is_drawn_confirmed_approved_watched_and_corrected(tab, api_as, clock):
    kenton = Kenton("kenton", api_as, clock, residents=150)
    tab.sign_in(kenton.agency, "dispatcher")
    tab.goto("/console/compose/")
    tab.get_by_text("Draw it, or give").press("Enter")
    tab.press("Draw an area")
    for x, y in ((100, 5), (450, 5), (450, 330), (100, 330)):
        tab.locator(".map[data-ready]").click(position={"x": x, "y": y})
    expect(tab.locator("#preview")).to_contain_text(re.compile(r"People\d+Choose the hazard"))
    tab.get_by_label("Or a template").select_option("shelter-in-place")
    tab.locator("[name='shelter-in-place.location']").fill("Holton Dr")
    tab.get_by_label("Voice").uncheck()
    expect(tab.locator("#preview")).to_contain_text("Calls0")
    tab.get_by_label("LIVE").press("Space")
    tab.check("compose")
    tab.press("Review before sending")
    expect(tab.get_by_role("row", name="To The drawn area")).to_be_visible()
    count = tab.locator("dd").first.inner_text()
    tab.get_by_role("link", name="Go back and change it").press("Enter")
    expect(tab.locator("#preview")).to_contain_text(
        re.compile(f"People{count}Calls0.*Holton", re.S)
    )
    expect(tab.get_by_label("LIVE")).not_to_be_checked()
    tab.get_by_label("LIVE").press("Space")
    tab.press("Review before sending")

    expect(tab.get_by_text("LIVE: this goes to real people")).to_be_visible()
    tab.get_by_label("Type the head count").fill("1")
    tab.press("LIVE to")
    expect(tab.get_by_text("Not done.")).to_be_visible()
    tab.check("confirm")
    tab.get_by_label("Type the head count").fill(count)
    tab.press("LIVE to")
    expect(tab.get_by_role("heading", name="Awaiting Approval")).to_be_visible()

    tab.sign_in(kenton.agency, "approver")
    tab.goto("/console/me/")
    tab.press("Approve and send")
    expect(tab.get_by_text("Recorded.")).to_be_visible()
    clock.settle()
    callout = kenton.sent(kind="callout").get()
    tab.goto(f"/console/sent/{callout.pk}/")
    expect(tab.locator("#channels")).to_contain_text("got through")
    tab.check("watch")
    tab.get_by_text("Correct it").press("Enter")
    tab.get_by_label("It was a mistake").press("Space")
    tab.check("correct")
    tab.press("Review before sending")
    expect(tab.get_by_text("Disregard our earlier message")).to_be_visible()
    tab.check("confirm-correction")
    tab.press("Send the correction")
    expect(tab.locator("#words")).to_contain_text("CORRECTION")
    assert callout.counts["recipients"] == int(count)


def test_the_siren_bridge_and_eas_boards(tab, api_as, clock):
    tab.sign_in(Plan("fort-smith", api_as, clock).agency, "dispatcher")
    tab.goto("/console/sirens/")
    tab.get_by_label("Signal").select_option("quiet")
    tab.get_by_label("All sites").press("Space")
    tab.get_by_label("Reason").fill("Repair")
    tab.get_by_label("LIVE").press("Space")
    tab.press("Review before sending")
    expect(tab.get_by_text("the sirens will get this signal")).to_be_visible()
    tab.check("confirm-sirens")
    tab.press("Send the quiet test signal")
    expect(tab.get_by_role("heading", name="Quiet test signal")).to_be_visible()
    tab.check("sirens")
    assert Activation.objects.count() == 1

    tab.sign_in(Plan("oregon", api_as, clock).agency, "approver")
    tab.goto("/console/bridges/")
    tab.get_by_label("Statement").fill("Move to high ground.")
    tab.get_by_label("Code word").fill("wrong")
    tab.get_by_label("DRILL").press("Space")
    tab.press("Dial every station")
    expect(tab.get_by_text("Not done.")).to_be_visible()
    expect(tab.get_by_label("Statement")).to_have_value("Move to high ground.")
    assert "wrong" not in tab.get_by_label("Code word").input_value()
    tab.get_by_label("Code word").fill("operation goldfish")
    tab.get_by_label("DRILL").press("Space")
    tab.press("Dial every station")
    expect(tab.get_by_role("row")).to_have_count(20)
    tab.check("bridge")

    tab.sign_in(Plan("lima", api_as, clock).agency, "admin")
    tab.goto("/console/eas/")
    tab.get_by_label("Event").select_option("HMW")
    tab.get_by_label("Allen County", exact=True).press("Space")
    tab.get_by_role("textbox", name="Message").fill("Shelter in place.")
    expect(tab.locator("#timing")).to_contain_text("of 120 seconds")
    tab.get_by_label("LIVE").press("Space")
    tab.keyboard.press("Enter")  # In a field, it must not originate.
    tab.get_by_label("DRILL").press("Space")
    tab.check("eas")
    tab.press("Review before sending")
    expect(tab.get_by_role("heading", name="DRILL: DMO")).to_be_visible()
    tab.check("confirm-eas")
    tab.press("Originate")
    expect(tab.get_by_text("ZCZC-CIV-DMO")).to_be_visible()
    assert Message.objects.get().mode == "drill"
    tab.goto("/admin/")
    expect(tab.get_by_text("On call and escalation")).to_be_visible()


def test_a_call_out_with_a_recording_is_scheduled_by_keyboard_and_cancelled(tab, agency, clock):
    residents(agency, 2)
    recording = store_recording(agency, tone(), "Boil water")
    when = timezone.localtime(timezone.now() + timedelta(days=2), agency.zone)
    when = when.replace(hour=9, minute=30, second=0, microsecond=0)
    tab.sign_in(agency, "dispatcher")
    tab.goto("/console/compose/")
    tab.get_by_text("Draw it, or give").press("Enter")
    tab.get_by_label("Distance").fill("1")
    tab.get_by_label("Latitude").fill("39")
    tab.get_by_label("Longitude").fill("-84.5")
    tab.get_by_role("textbox", name="Message").fill("Boil water.")
    tab.get_by_text("Recording, order and timing").press("Enter")
    tab.get_by_label("Calls play").press("ArrowDown")
    tab.get_by_role("combobox", name="Order").press("ArrowDown")
    tab.get_by_label("Send at").fill(f"{when:%Y-%m-%dT%H:%M}")
    tab.get_by_label("LIVE").press("Space")
    tab.route("**/?review", lambda route: route.abort(), times=1)
    expect(tab.locator("#preview")).to_contain_text("Boil water.")
    tab.press("Review before sending")
    expect(tab.get_by_text("The server is not answering")).to_be_visible()
    tab.press("Review before sending")
    expect(tab.get_by_text("Not now:")).to_contain_text("09:30")
    tab.check("scheduled")
    tab.press("Schedule LIVE to 2")
    expect(tab.get_by_role("heading", name="Scheduled for")).to_be_visible()

    sent = Notification.objects.get()
    assert (sent.recording, sent.strategy, sent.send_at) == (recording, "in_order", when)
    tab.press("Cancel it now")
    expect(tab.get_by_role("heading", name="Cancelled")).to_be_visible()


def test_the_desk_moves_under_a_hand_without_harm(tab, agency, desk, clock):
    official = make_contact(agency)
    tab.sign_in(agency, contact=official)
    tab.goto("/console/me/")
    # What a menu does: a press whose release never comes.
    tab.locator("h1").dispatch_event("pointerdown")
    tab.evaluate("""() => {
        const look = () => (window.spared ||= Boolean(document.querySelector("button.moved")));
        new MutationObserver(look).observe(document.body, {childList: true, subtree: true});
    }""")
    page = desk.page(official)
    expect(tab.get_by_role("button", name="Responding")).to_be_visible()
    assert tab.evaluate("window.spared")

    tab.get_by_role("button", name="Responding").click()
    expect(tab.get_by_role("heading", name="Taken by me")).to_be_visible()
    # The tail of a double click, landing on the page that its first half loaded.
    click = "new MouseEvent('click', {detail: 2, bubbles: true, cancelable: true})"
    hand_back = tab.get_by_role("button", name="Hand it back")
    assert not hand_back.evaluate(f"button => button.dispatchEvent({click})")
    tab.get_by_role("link", name="Reports").press("Enter")
    expect(tab.locator("article")).to_have_count(1)
    tab.check("reports")
    assert page.state == "acknowledged"


def test_a_resident_signs_up_in_spanish_on_a_phone(tab, kenton, phones):
    tab.set_viewport_size({"width": 375, "height": 740})
    for language in ("en", "es"):
        for page in ("terms/", "privacy/", ""):
            tab.goto(f"/signup/kenton/{page}?lang={language}")
            tab.check(f"{page[:-1] or 'signup'}-{language}")
    tab.type("907 555 0142")
    tab.get_by_label("Acepto mensajes de texto").press("Space")
    tab.get_by_label("Acepto llamadas").press("Space")
    tab.press("Enviarme")
    expect(tab.get_by_label("seis dígitos")).to_be_visible()
    tab.type(re.search(r"\d{6}", phones["+19075550142"].expect_text("clave").body)[0])
    tab.check("code")
    tab.press("Continuar")
    tab.get_by_label("Nombre").fill(MARKUP)
    tab.get_by_label("Necesita ayuda").press("Space")
    tab.locator("#map canvas").click()
    tab.press("Guardar")
    expect(tab.get_by_text("Ya está inscrito")).to_be_visible()
    tab.check("record")

    kenton.alert(feature())

    phones["+19075550142"].expect_text("Aviso de tornado")
    tab.goto("/alerts/kenton/")
    tab.check("alerts")
    assert Notification.objects.get(kind="callout").recipients.get().name == MARKUP

    tab.goto("/signup/kenton/me/?lang=es")
    tab.get_by_label("dejen de avisarme").press("Space")
    tab.press("Borrar")
    expect(tab.get_by_text("Su registro fue borrado")).to_be_visible()
    assert not kenton.agency.contact_set.filter(name=MARKUP).exists()


def test_a_newcomer_answers_from_the_sandboxs_page(tab, agency, desk, sandbox, clock):
    page = desk.page(make_contact(agency), text=MARKUP, channels=["sms", "voice"])
    clock.settle()
    tab.url = sandbox.url
    tab.goto(sandbox.url)
    expect(tab.get_by_role("log")).to_contain_text(MARKUP)
    with tab.expect_response("**/control/answer"):
        tab.press("Answer")
    clock.settle()
    expect(tab.get_by_role("log")).to_contain_text("Press 1 to acknowledge")
    tab.check("phones")
    with tab.expect_response("**/control/press"):
        tab.press("4")
    assert page.answer == "monitoring"

    tab.get_by_label("Reply").fill("omw")
    with tab.expect_response("**/control/send"):
        tab.press("Send")
    assert page.answer == "responding"


def test_an_alarm_shows_and_sounds_on_any_page_until_it_clears(tab, agency, desk, clock, sandbox):
    tab.sign_in(agency, "dispatcher")
    tab.add_init_script("OscillatorNode.prototype.start = () => (window.chimed = true)")
    tab.add_init_script("OscillatorNode.prototype.stop = () => {}")
    tab.goto("/console/reports/")
    tab.locator("h1").click()
    sandbox.carrier.down = 401
    desk.page(make_contact(agency), text=MARKUP).get()
    clock.advance(seconds=30)

    banner = tab.get_by_role("region", name="Alarms")
    expect(banner).to_contain_text(
        re.compile(f"refuses our credentials.*{re.escape(MARKUP)}", re.S)
    )
    assert tab.evaluate("window.chimed")
    tab.press("Acknowledge")
    expect(banner).to_contain_text("Acknowledged by")
    tab.goto("/console/")
    tab.check("alarms")
    tab.set_viewport_size({"width": 375, "height": 740})
    tab.check("alarms-phone")

    sandbox.carrier.down = None
    clock.advance(seconds=15)
    expect(banner.locator("article")).to_have_count(0)


def test_a_question_is_asked_and_a_plea_sounds_is_mapped_answered_and_closed(
    tab, agency, clock, phones
):
    where = {"at": (39.01, -84.5), "street": "14 Larkspur Ct", "groups": ["towers"]}
    ida = make_contact(agency, "Ida Moss", kind="resident", **where)
    others = residents(agency, 3, groups=["towers"])
    tab.sign_in(agency)
    tab.goto("/console/compose/")
    tab.get_by_text("Groups", exact=True).click()
    tab.get_by_label("towers").check()
    tab.get_by_role("textbox", name="Message").fill("Leave now: chlorine leak. Are you safe?")
    tab.get_by_text("Ask a question").click()
    tab.get_by_label("Answer 1", exact=True).fill("Safe")
    tab.get_by_label("Answer 2", exact=True).fill("Need a ride")
    tab.get_by_label("LIVE").check()
    expect(tab.get_by_text("as needing help")).to_be_visible()
    tab.check("compose-question")
    tab.press("Review before sending")
    tab.press("Send LIVE to 4")
    expect(tab.get_by_text("2 = Need a ride")).to_be_visible()

    for person, words in zip(others, ("1", "2", "Can I bring my dog?"), strict=True):
        phones[person].text(words)
    phones[ida].text(f"Okay, the elevator is out and I'm in a power chair {MARKUP}")
    expect(tab.locator("#alarms .urgent[data-waiting]")).to_contain_text("2 people have asked")
    expect(tab.locator(".leaflet-tooltip", has_text="14 Larkspur Ct")).to_be_visible()
    tab.check("pleas-on-the-map")
    tab.goto("/console/")
    expect(tab.get_by_text("elevator is out")).to_be_visible()
    tab.check("pleas-on-the-desk")

    tab.goto("/console/inbox/")
    card = tab.locator("article.thread", has_text="Ida Moss")
    for button, words in (("Send answer", "Engine 2 is coming"), ("Assign", "Engine 2")):
        card.get_by_role("textbox").fill(words)
        card.get_by_role("button", name=button).press("Enter")
        expect(card.locator("p", has_text=words).last).to_be_visible()
    phones[ida].expect_text("Engine 2 is coming")
    expect(tab.locator("#alarms")).to_contain_text("1 person has asked")
    tab.check("inbox")
    tab.set_viewport_size({"width": 375, "height": 740})
    tab.check("inbox-phone")
    card.get_by_role("button", name="Close").press("Enter")
    expect(card).to_have_count(0)


def test_a_card_shows_the_polygon_when_it_may_miss_the_city(tab, api_as, clock):
    plan = Plan("fort-smith", api_as, clock)
    tab.sign_in(plan.agency, "dispatcher")
    south = box(-94.42, 35.03, -94.15, 35.15)
    plan.alert(feature(**SEBASTIAN, area=south, description="Near Hartford and Mansfield."))
    plan.signal("cancel", "Sounded in error")
    run_for(clock, 1, 61)
    tab.goto("/console/")
    expect(tab.locator("figure svg")).to_be_visible()
    expect(tab.get_by_text("You must decide now")).to_be_visible()
    tab.check("coverage")
