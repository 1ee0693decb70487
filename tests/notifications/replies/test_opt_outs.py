"""Opt-outs follow the sender, as the carriers' own do."""

import pytest

from directory.models import OptOut
from notifications.replies.reading import OPT_OUT, read
from tests.support.factories import make_contact
from tests.support.outbox import OUR_NUMBER, Desk, to
from tests.support.town import TOWN, residents

pytestmark = pytest.mark.outbox_only
MOBILE, PAGE_NUMBER, LOCAL = "+18595550111", "+18595550100", "+18595550102"


@pytest.fixture
def volunteer(agency, sandbox):
    """On call, and lives in town."""
    return make_contact(agency, sms=MOBILE, voice=MOBILE, at=(39, -84.5))


def say(phones, words, number):
    phones.sandbox.phone(MOBILE).send(words, number)
    phones.settle()


@pytest.mark.parametrize("services", [{}, {"service": "MG1", "page_service": "MG2"}])
def test_a_stop_to_call_outs_leaves_pages(api, desk, phones, settings, volunteer, services):
    settings.TWILIO_ACCOUNTS[0] |= {"page_number": PAGE_NUMBER} | services
    say(phones, "STOP", OUR_NUMBER)

    desk.send(to={"area": TOWN}, text="Boil water")
    desk.page(volunteer)

    phones[volunteer].expect_text("Hazmat")
    phones[volunteer].expect_nothing()
    assert "opted out of call-outs, and still gets pages" in api.get("readiness/").text


def test_in_one_messaging_service_a_stop_blocks_both_and_staff_raise_a_finding(
    api, desk, phones, settings, volunteer
):
    settings.TWILIO_ACCOUNTS[0] |= {"page_number": PAGE_NUMBER, "service": "MG1"}
    say(phones, "STOP", OUR_NUMBER)

    desk.page(volunteer)

    phones[volunteer].expect_no_text()
    phones[volunteer].expect_call()
    assert "has opted out." in api.get("readiness/").text


def test_start_lifts_only_the_stop_to_that_sender(phones, settings, volunteer):
    settings.TWILIO_ACCOUNTS[0]["page_number"] = PAGE_NUMBER
    for words, number in (("STOP", OUR_NUMBER), ("STOP", PAGE_NUMBER), ("START", PAGE_NUMBER)):
        say(phones, words, number)

    assert OptOut.objects.get().sender == OUR_NUMBER


@pytest.mark.parametrize(
    ("number", "stop", "lifted"),
    [(LOCAL, "STOP", True), (OUR_NUMBER, "STOP", False), (LOCAL, "no more texts", False)],
)
def test_yes_lifts_only_a_keyword_and_never_on_toll_free(
    phones, settings, volunteer, number, stop, lifted
):
    settings.TWILIO_ACCOUNTS[0]["number"] = number
    say(phones, stop, number)

    say(phones, "Yes", number)

    assert OptOut.objects.exists() != lifted
    assert not (lifted and phones.sandbox.stopped)


@pytest.mark.parametrize("by_admin", [True, False])
def test_yes_to_one_agencys_page_lifts_nothing_of_anothers(
    agency, other_agency, api_as, clock, phones, settings, volunteer, by_admin
):
    settings.TWILIO_ACCOUNTS[0]["number"] = LOCAL
    if by_admin:
        OptOut.objects.create(agency=agency, channel="sms", address=MOBILE)
    else:
        say(phones, "STOP", LOCAL)
    theirs = make_contact(other_agency, sms=MOBILE, voice=MOBILE)
    page = Desk(api_as(other_agency, "dispatcher"), clock).page(theirs)
    page.get()

    say(phones, "Yes", LOCAL)

    assert page.state == "acknowledged"
    assert OptOut.objects.filter(agency=agency).exists()


def test_a_stop_in_plain_words_is_confirmed_once_and_honored(desk, phones, volunteer):
    for _ in range(2):
        say(phones, "Please stop sending me these alerts", OUR_NUMBER)
    phones[volunteer].expect_text("no more texts", "START")

    desk.send(to={"area": TOWN})

    phones[volunteer].expect_nothing()


STOPS = [
    "stop texts",
    "Stop alerts",
    "no more texts",
    "parar",
    "Cancelar",
    "BAJA",
    "Please stop texting me.",
    "STOP!!",
    "I don't want these messages anymore",
    "Can you please remove me from this list?",
    "take my number off your list",
    "Wrong number, stop texting me",
    "We moved away. Please unsubscribe us",
    "do not contact me again",
    "quit sending me texts",
    "turn off alerts",
    "leave me alone",
    "I would like to opt out",
    "No más mensajes, por favor",
    "no me manden más mensajes",
    "Dejen de enviarme alertas",
    "quiero darme de baja",
    "Quítenme de la lista",
    "no quiero recibir más textos",
    "cancelar suscripción",
]
STOPS += [
    "Stop. I moved.",
    "Stop, wrong number",
    "STOP - I don't live there anymore",
    "Stop texting me I moved to Ohio",
    "stop calling and texting me",
    "Do not text or call me again",
    "I don't want these anymore",
    "I'd like to be removed from this list",
    "I revoke my consent",
    "Stopp",
    "Alto por favor, número equivocado",
    "Quiero cancelar",
    "Dejen de mandarme mensajes ya no vivo ahí",
    "Stop the texts, I'm in a meeting",
]
NOT_STOPS = [
    "Estoy atrapada, sáquenme por favor",
    "Trapped in the car, please remove us",
    "The water is rising, make it stop",
    "No me enviaron alertas",
    "No me mandan las alertas, ¿por qué?",
    "No more alerts?",
    "No more messages? Is it over?",
    "¿Salir?",
    "Cancel?",
    "Stop sending crews to Main St, road is flooded",
    "Ya baja",
    "No me molesta, gracias",
    "Take me off, I'm sick tonight",
    "Stop, the road is flooded",
    "don't stop the alerts",
    "Why did you stop texting me?",
    "take me off call tonight",
    "cancel the page",
    "I will stop by the station",
    "stop the sirens",
    "ACK 4821, no more texts needed",
    "remove me from the schedule",
    "did the alerts stop",
    "please do not remove me",
    "end of shift",
    "no more injuries",
    "para donde voy",
    "la presión baja",
    "can't make it",
    "no puedo",
    "Auto reply: I am driving. Reply STOP to end texts",
]


@pytest.mark.parametrize("words", STOPS)
def test_a_stop_in_any_plain_words(words):
    assert read(words).meaning == OPT_OUT


@pytest.mark.parametrize("words", NOT_STOPS)
def test_words_that_only_look_like_one(words):
    assert read(words).meaning != OPT_OUT


def test_a_person_is_asked_to_read_the_rest(agency, api, browser_as, phones):
    (home,) = residents(agency, 1)

    phones[home].text("My mother has passed and this was her phone")

    (found,) = [f for f in api.get("readiness/").json()["results"] if f["code"] == "unread-replies"]
    assert "her phone" in browser_as(agency).get(found["url"]).text


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_page_names_its_agency_and_a_first_text_says_how_to_stop(agency, desk, phones, language):
    officer, words = make_contact(agency, language=language), {"translations": {"es": "Derrame"}}
    desk.page(officer, **words)
    first = phones[officer].expect_text("STOP", "HELP")
    desk.send(to=to(officer), **words)

    later = phones[officer].expect_text()

    assert first.body.startswith("River County: ") and later.body.startswith("River County: ")
    assert "STOP" not in later.body


@pytest.mark.parametrize("words", ["On my way, stop texting me", "Got it. No more texts"])
def test_from_someone_who_was_paged_an_answer_is_not_an_opt_out(desk, phones, volunteer, words):
    page = desk.page(volunteer)

    phones[volunteer].text(words)

    assert page.state == "acknowledged" and not OptOut.objects.exists()
