import re

import pytest
from django.core.cache import cache
from django.test import Client

from directory.models import Contact
from notifications.models import Delivery, Recipient
from tests.support.factories import make_contact
from tests.support.outbox import to
from tests.support.town import TOWN, residents
from warning.public import records
from warning.public.models import Consent

pytestmark = pytest.mark.outbox_only
URL, NUMBER = "/signup/river/", "+18595550142"
HOME = {"name": "Pat", "street0": "1 Elm St", "pin0": "39, -84.5", "topics": ["routine"]}


def ask(browser, address=NUMBER, **fields):
    return browser.post(URL, {"address": address, "consent": "on"} | fields)


def signed_in(phones):
    ask(browser := Client())
    browser.post(
        f"{URL}code/", {"code": re.search(r"\d{6}", phones[NUMBER].expect_text("code").body)[0]}
    )
    return browser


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
    assert "cannot find that address" in browser.post(f"{URL}me/", HOME | {"pin0": ""}).text
    browser.post(f"{URL}me/", HOME)
    assert desk.send(to={"area": TOWN}, category="routine").counts["reached"] == 1

    again = signed_in(phones)
    assert (
        "cannot find"
        in again.post(f"{URL}me/", HOME | {"street0": "9 Oak St", "pin0": "39.0, -84.5"}).text
    )
    again.post(f"{URL}me/", {"do": "delete"})
    clock.advance(hours=2)
    records.scrub_erased()

    assert list(Contact.objects.all()) == [chief] and chief.points.exists()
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
