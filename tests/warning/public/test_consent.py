"""What the carriers' reviewers look for, and that each channel has a consent of its own."""

import re

import pytest
from django.core.exceptions import ValidationError
from lxml import html

from directory.models import OptOut, Point
from notifications.content.segments import count_segments
from warning.operations.doctor import install
from warning.public import codes
from warning.public.models import Code, Consent

pytestmark = pytest.mark.outbox_only
URL, NUMBER = "/signup/river/", "+18595550142"
RATES = "Message and data rates may apply"
HOME = {"street0": "1 Elm St", "pin0": "39, -84.5"}


def ask(client, *agree, address=NUMBER, language="en", **fields):
    return client.post(f"{URL}?lang={language}", {"address": address, "agree": agree} | fields)


def enter(client, message):
    code = re.search(r"\d( ?\d){5}", message)[0]
    return client.post(f"{URL}code/?lang=en", {"code": code})


def channels(rows=Point):
    return sorted(rows.objects.values_list("channel", flat=True))


@pytest.mark.parametrize(
    ("language", "needed", "others"),
    [
        ("en", ["text messages (SMS)", "emergency alerts", "frequency varies"], "call|email"),
        ("es", ["texto (SMS)", "alertas de emergencia", "frecuencia"], "llamada|correo"),
    ],
)
def test_texts_have_a_box_of_their_own_that_says_it_all(agency, client, language, needed, others):
    page = html.fromstring(client.get(f"{URL}?lang={language}").text)

    (box,) = page.xpath("//input[@type='checkbox'][@value='sms']")
    words = box.getparent().text_content()
    assert [w for w in (*needed, RATES, "HELP", "STOP", agency.name) if w not in words] == []
    assert not re.search(others, words) and not {"checked", "required"} & set(box.attrib)
    terms, privacy = (client.get(link).text for link in box.xpath("../..//a/@href"))
    assert all(words in terms for words in (RATES, "HELP", "STOP", needed[2], agency.name))
    assert "marketing" in privacy and agency.name in privacy


@pytest.mark.parametrize("page", ["terms", "privacy"])
def test_the_default_pages_say_how_to_reach_the_agency(agency, sandbox, client, page):
    assert "HELP to (800) 555-0100" in client.get(f"{URL}{page}/").text
    assert any("support phone" in one.words for one in install.people())

    agency.name, agency.support_phone = "<b>River</b>", "859-555-0100"
    agency.support_email = "ema@example.org"
    agency.save()

    shown = client.get(f"{URL}{page}/").text
    assert "859-555-0100" in shown and "ema@example.org" in shown and "<b>" not in shown
    assert not any("support phone" in one.words for one in install.people())


def test_an_agency_can_give_its_own_pages(agency, client):
    agency.terms_url, agency.privacy_url = "https://example.org/t", "https://example.org/p"
    agency.save()

    links = html.fromstring(client.get(URL).text).xpath("//a/@href")
    assert {agency.terms_url, agency.privacy_url} <= set(links)
    assert client.get(f"{URL}privacy/").url == agency.privacy_url
    agency.terms_url = "javascript://example.org/%0Aalert(1)"
    with pytest.raises(ValidationError, match="terms_url"):
        agency.full_clean()


@pytest.mark.parametrize("agreed", [["sms"], ["sms", "voice"]])
def test_only_what_was_agreed_to_is_added_with_the_words_shown(agency, phones, client, agreed):
    page = html.fromstring(client.get(f"{URL}?lang=es").text)
    ask(client, *agreed, "email", language="es")
    enter(client, phones[NUMBER].expect_text().body)

    assert channels() == channels(Consent) == agreed
    for consent in Consent.objects.all():
        (label,) = page.xpath(f"//label[input[@name='agree'][@value='{consent.channel}']]")
        assert consent.wording.startswith(label.text_content().strip())
        assert "/river/terms/" in consent.wording and consent.verified_by == "sms"


def test_no_text_goes_to_someone_who_agreed_to_calls_alone(agency, sandbox, phones, client):
    ask(client, "voice", how="sms")
    enter(client, phones[NUMBER].expect_call().answer().heard)

    assert channels() == ["voice"] and sandbox.messages == []


@pytest.mark.parametrize(
    ("address", "agreed"), [(NUMBER, []), (NUMBER, ["email", "fax"]), ("pat@example.org", ["sms"])]
)
def test_no_code_is_sent_without_a_consent_that_fits(agency, sandbox, client, address, agreed):
    assert "Check a box" in ask(client, *agreed, address=address).text
    assert not Code.objects.exists()


def test_the_form_with_one_box_agrees_to_one_channel(agency, phones, client):
    ask(client, how="sms", consent="on")
    enter(client, phones[NUMBER].expect_text().body)

    assert channels() == channels(Consent) == ["sms"]


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize(
    "name", ["River County", "St. Mary\u2019s County Homeland Security and Emergency Management"]
)
def test_the_code_text_says_it_all_in_one_segment(agency, phones, client, language, name):
    agency.name = name
    agency.save()
    ask(client, "sms", language=language)

    body = phones[NUMBER].expect_text().body
    assert name[-12:] in body and "HELP" in body and "STOP" in body
    assert re.search("[Aa]lert", body) and re.search("rates may apply|tarifas", body)
    assert count_segments(body) == 1


def test_one_channel_can_be_given_up(agency, phones, client):
    ask(client, "sms", "voice")
    enter(client, phones[NUMBER].expect_text().body)
    boxes = html.fromstring(client.get(f"{URL}me/").text).xpath("//input[@name='remove']/@value")

    client.post(f"{URL}me/", HOME | {"remove": boxes[:1]})

    assert channels() == ["voice"]


def test_coming_back_for_texts_does_not_bring_back_calls(agency, phones, client, clock):
    for deleting in (True, False):
        ask(client, "sms")
        enter(client, phones[NUMBER].expect_text().body)
        if deleting:
            client.post(f"{URL}me/", {"do": "delete"})
    clock.advance(minutes=11)
    codes.restore_opt_outs()

    assert channels(OptOut) == ["voice"]
