import re

import pytest
from django.core.cache import cache
from django.core.management import call_command
from django.test import Client

from directory.models import Contact, OptOut
from notifications.compose import followups
from notifications.models import Delivery, Notification, Recipient
from tests.support.factories import make_contact
from tests.support.outbox import to
from tests.support.town import TOWN, residents
from warning.public import codes, records
from warning.public.models import Consent

pytestmark = pytest.mark.outbox_only
URL, NUMBER = "/signup/river/", "+18595550142"
HOME = {"name": "Pat", "street0": "1 Elm St", "pin0": "39, -84.5", "topics": ["routine"]}


def ask(browser, address=NUMBER, **fields):
    return browser.post(URL, {"address": address, "consent": "on"} | fields)


def enter_code(browser, phone):
    code = re.search(r"\d{6}", phone.expect_text("code").body)[0]
    return browser.post(f"{URL}code/", {"code": code})


def signed_in(phones):
    ask(browser := Client())
    enter_code(browser, phones[NUMBER])
    return browser


def add(browser, phones, number):
    browser.post(f"{URL}?add=1", {"address": number, "consent": "on"})
    return enter_code(browser, phones[number])


def test_nothing_is_stored_until_the_code_is_right_and_guessing_ends(agency, phones, client):
    ask(client)
    code = re.search(r"\d{6}", phones[NUMBER].expect_text().body)[0]
    for guess in [*["x"] * 5, code]:
        assert "wrong, or too old" in client.post(f"{URL}code/", {"code": guess}).text
    assert not Contact.objects.exists()


def test_a_landline_hears_its_code_and_consent_is_recorded(agency, phones, client):
    ask(client, how="voice")
    heard = phones[NUMBER].expect_call().answer().heard
    client.post(f"{URL}code/", {"code": re.search(r"\d( \d){5}", heard)[0]})

    assert [point.channel for point in Contact.objects.get().points.all()] == ["voice"]
    assert "I agree" in Consent.objects.get(address=NUMBER).wording


def test_a_resident_returns_changes_and_deletes_without_touching_staff(agency, phones, desk, clock):
    chief = make_contact(agency, "Chief", sms=NUMBER)
    browser = signed_in(phones)
    assert "Chief" not in browser.get(f"{URL}me/").text
    assert (
        "cannot find that address"
        in browser.post(f"{URL}me/", HOME | {"pin0": ""}, follow=True).text
    )
    browser.post(f"{URL}me/", HOME)
    assert desk.send(to={"area": TOWN}, category="routine").counts["reached"] == 1

    again = signed_in(phones)
    assert (
        "cannot find"
        in again.post(
            f"{URL}me/", HOME | {"street0": "9 Oak St", "pin0": "39.0, -84.5"}, follow=True
        ).text
    )
    again.post(f"{URL}me/", {"do": "delete"})
    clock.advance(hours=2)
    records.scrub_erased()

    assert list(Contact.objects.all()) == [chief] and chief.points.exists()
    assert not OptOut.objects.exists()
    assert not Recipient.objects.filter(name="Pat").exists()
    assert Delivery.objects.get(lane="bulk").address == ""


def test_the_form_cannot_run_up_the_bill(agency, sandbox, clock, client, settings):
    for costly in ("+18765550101", "+19005550101", "+442079460000"):
        assert "cannot send to that country" in ask(client, costly).text
    assert [ask(client).status_code for _ in range(4)] == [302, 302, 302, 200]
    for n in range(9):
        ask(client, f"+1859555015{n}")
    settings.SIGNUP_CODES_PER_HOUR = 11
    for n in range(3):
        ask(Client(REMOTE_ADDR=f"127.0.0.{n + 2}"), f"+1859555016{n}")
    clock.settle()
    assert len(sandbox.messages) == 11


def test_the_public_sees_area_call_outs_alone_at_no_cost(
    agency, desk, client, django_assert_num_queries
):
    (resident,) = residents(agency, 1, routine_opt_in=True)
    desk.page(staff := make_contact(agency), text="Secret page")
    desk.send(mode="drill", to=to(staff), text="Secret drill")
    desk.send(to=to(resident), text="Secret list")
    desk.send(to={"area": TOWN}, text="Secret routine", category="routine")
    wrong = desk.send(to={"area": TOWN}, text="Secret mistake")
    wrong.get()
    wrong.post("correct", {"text": "No leak."})
    desk.send(to={"area": TOWN}, text="<b>Boil</b> water")
    cache.clear()

    page = client.get("/alerts/river/")
    with django_assert_num_queries(0):
        feed = client.get("/alerts/river/feed.xml?bust=1")

    for answer in (page, feed):
        assert "&lt;b&gt;Boil" in answer.text and "No leak." in answer.text
        assert "Secret" not in answer.text and not answer.cookies


def test_a_mistaken_all_clear_is_publicly_retracted(agency, desk, client, clock):
    residents(agency, 1)
    callout = desk.send(to={"area": TOWN}, text="Shelter")
    callout.get()
    callout.post("correct", {"kind": "all_clear", "text": "Come out."})
    clock.settle()
    followups.correct(Notification.objects.get(corrects=callout.id), None, text="Stay inside.")
    cache.clear()

    page = client.get("/alerts/river/").text
    assert "Stay inside." in page and "Come out." not in page


def test_an_import_does_not_bring_back_a_deleted_resident(agency, phones, desk, clock, tmp_path):
    residents(agency, 1)
    signed_in(phones).post(f"{URL}me/", {"do": "delete"})
    (file := tmp_path / "list.csv").write_text(f"name,mobile,lat,lng\nPat,{NUMBER},39,-84.5\n")
    call_command("import_contacts", str(file), agency="river")

    assert desk.send(to={"area": TOWN}, channels=["sms", "voice"]).counts["recipients"] == 2
    phones[NUMBER].expect_nothing()

    ask(Client())  # By a stranger, who cannot read the code.
    phones[NUMBER].expect_text("code")
    clock.advance(minutes=11)
    codes.restore_opt_outs()
    assert OptOut.objects.filter(address=NUMBER).count() == 2

    signed_in(phones)
    clock.advance(minutes=11)
    codes.restore_opt_outs()
    desk.send(to={"area": TOWN}, text="Shelter")
    phones[NUMBER].expect_text("Shelter")


def test_asking_for_a_code_does_not_undo_a_stop(agency, client):
    OptOut.objects.create(agency=agency, channel="sms", address=NUMBER, reason="Replied STOP.")
    ask(client)
    assert OptOut.objects.exists()


def test_deleting_spares_the_next_owner_of_a_number_given_up(agency, phones):
    add(browser := signed_in(phones), phones, "+18595550143")
    browser.post(f"{URL}me/", HOME | {"remove": [NUMBER]})
    next_owner = make_contact(agency, "Lee", kind="resident", sms=NUMBER)

    browser.post(f"{URL}me/", {"do": "delete"})

    assert next_owner.points.filter(address=NUMBER).exists()
    assert {one.address for one in OptOut.objects.all()} == {"+18595550143"}


def test_a_resident_is_told_whenever_what_they_asked_was_not_done(
    agency, phones, clock, monkeypatch
):
    browser = signed_in(phones)
    assert "One step is left" in browser.get(f"{URL}me/").text
    assert "has no email" in browser.post(f"{URL}me/", HOME | {"topics": ["weather"]}).text
    monkeypatch.setattr(records, "MAX_ADDRESSES", 1)
    refused = add(browser, phones, "+18595550143").text
    assert "no room" in refused and "(859) 555-0143" in refused and "?add=1" in refused

    clock.advance(minutes=31)
    late = browser.post(f"{URL}me/", {"do": "delete"}, follow=True)
    assert "nothing was saved or deleted" in late.text and Contact.objects.exists()
