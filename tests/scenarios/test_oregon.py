"""The Oregon Tsunami Warning Network, as its plan describes it."""

from datetime import datetime

import pytest
from django.core import serializers

from directory.models import Contact
from directory.plans.load import load_plan
from directory.plans.models import Memory
from directory.readiness.report import findings
from directory.sites.models import WarningPoint
from notifications.bridge.activation.credentials import set_code_word
from notifications.bridge.models import Bridge, Network, Pin
from notifications.content.segments import count_segments
from tests.support.alerts import feature, push
from tests.support.bridges import Activation
from tests.support.plans import demo_plan
from warning.procedures.actions import bridge

WARNING = "A tsunami is expected on the Oregon coast at 3 PM. Move to high ground now."
CHIEF = "NWS Portland Chief Meteorologist"


class Oregon:
    def __init__(self, api_as, clock, phones):
        self.agency = demo_plan("oregon")
        self.api, self.clock, self.phones = api_as(self.agency, "dispatcher"), clock, phones
        self.stations = list(Network.objects.get().stations())

    def __getitem__(self, name):
        return Contact.objects.get(agency=self.agency, name=name)

    def activate(self, official=CHIEF, **changes):
        body = {"mode": "live", "network": "tsunami", "code_word": "Operation Goldfish"}
        body |= {"official": self[official].pk, "text": WARNING} | changes
        return Activation.requested(self.api, self.clock, self.phones, body)


@pytest.fixture
def oregon(api_as, clock, phones):
    return Oregon(api_as, clock, phones)


def test_every_station_takes_the_warning_on_one_call(oregon, phones):
    bridge = oregon.activate()
    stations = bridge.ready(*oregon.stations)
    chief = bridge.join(oregon[CHIEF]).expect_to_hear("19 of 19 stations are ready to record")

    bridge.speak(chief, WARNING)

    for station in stations:
        station.expect_to_hear(
            "Operator on duty, press 1",
            "Portland Chief Meteorologist, of National Weather Service, Portland",
            f"Five. Four. Three. Two. One. {WARNING}",
        ).press("7")
    assert (bridge.counts["heard"], bridge.counts["aired"]) == (19, 19)
    assert bridge.recording


def test_stations_get_the_script_and_the_wire_services_the_text(oregon, phones):
    oregon.activate("OEM Administrator", authority="the National Weather Service")

    script = (
        "DO NOT ACTIVATE THE TWO-TONE ATTENTION SIGNAL",
        "WE INTERRUPT THIS PROGRAM",
        "AT THE REQUEST OF the National Weather Service",
        "HERE IS OEM Administrator WITH THE Oregon Emergency Management Division",
        "THIS CONCLUDES THIS TSUNAMI WARNING BROADCAST",
    )
    for station in oregon.stations:
        phones[station].expect_text("Warning Network: Air this message now.", *script, WARNING)
        phones[station].expect_email(*script, WARNING)
    phones[oregon["Associated Press"]].expect_email("For immediate release.", WARNING)
    phones[oregon["United Press International"]].expect_email(WARNING)


def test_kcby_tv_is_reached_on_its_second_number(oregon, phones):
    first, second = (p.address for p in oregon["KCBY-TV"].points.dialable().filter(channel="voice"))
    phones[first].behave(calls="busy")
    bridge = oregon.activate()
    bridge.rounds(seconds=3)

    phones[second].expect_call().answer().expect_to_hear("for the operator on duty").press("1")
    assert bridge.leg(oregon["KCBY-TV"])["in_room"]


def test_an_official_activates_by_phone_and_again_with_more_information(oregon, phones):
    phones[oregon[CHIEF]].dial().press("246810#").expect_to_hear("1 to activate it live").press("1")
    first = Bridge.objects.get()
    kast = phones[oregon["KAST/KBKN"]].expect_call().answer().press("1")

    update = oregon.activate(text="The first wave has reached Astoria.")
    update.rounds()

    assert update.supersedes == first.pk
    kast.expect_to_hear("Stay on the line for a new one")
    assert update.leg(oregon["KAST/KBKN"])["state"] == "joined"


def test_the_printed_code_word_is_for_the_demo_alone(db):
    agency = load_plan("oregon")
    assert {"no-code-word", "network-lines"} <= {one.code for one in findings(agency)}
    set_code_word(Network.objects.get(), "Harbour Seal")

    load_plan("oregon", demo_people=True, residents=0)
    assert not Network.objects.get().matches("Operation Goldfish")
    assert not Pin.objects.exists()


def test_the_demos_secrets_are_stored_hashed_and_reported(oregon):
    rows = [*Network.objects.all(), *Pin.objects.all(), *Memory.objects.all()]
    assert "goldfish" not in serializers.serialize("json", rows).lower()
    assert {"demo-code-word", "demo-pin"} <= {one.code for one in findings(oregon.agency)}


def test_a_drafted_warning_pages_both_warning_points_and_waits_for_an_official(oregon, phones):
    page = bridge.perform(oregon.agency, "tsunami", "live", WARNING)

    for name in (CHIEF, "OEM Administrator"):
        phones[oregon[name]].expect_text(WARNING, "with your PIN")
    for desk in WarningPoint.objects.all():
        phones[desk.contact].expect_text(WARNING)
    phones[oregon["KURY"]].expect_nothing()

    phones[oregon[CHIEF]].dial().press("246810#").expect_to_hear(WARNING).press("3")
    page.refresh_from_db()
    assert (Bridge.objects.get().text, page.state) == (WARNING, "cancelled")
    phones[oregon["KURY"]].expect_call()


def test_a_watch_and_an_advisory_page_the_officials_and_a_warning_drafts_a_statement(
    oregon, phones, clock
):
    clock.set(datetime.fromisoformat("2030-03-01T09:00:00-08:00"))
    chief, coast = phones[oregon[CHIEF]], {"geocode": {"UGC": ["ORZ101"]}}
    desks = [phones[desk.contact] for desk in WarningPoint.objects.all()]
    for level, wanted in (("Watch", "Be ready to activate"), ("Advisory", "Decide now whether")):
        vtec = f"O.NEW.PAAQ.TS.{'A' if level == 'Watch' else 'Y'}.0001"
        push(oregon.api, feature(f"Tsunami {level}", vtec, **coast))
        for phone in (chief, *desks):
            phone.expect_text(f"Tsunami {level}", "until further notice", wanted, "Reply ACK")
    assert not oregon.agency.statement_set.exists()

    push(oregon.api, feature("Tsunami Warning", "O.NEW.PAAQ.TS.W.0001", **coast))

    assert "tsunami warning" in chief.expect_text("with your PIN").body.lower()
    phones[oregon["KURY"]].expect_nothing()


def test_a_long_statement_is_paged_briefly_and_is_otherwise_whole(oregon, phones, browser_as):
    beaches = [f"Leave beach number {n} and go to high ground." for n in range(1, 81)]
    text = " ".join(["A tsunami warning is in effect.", *beaches, "Do not return."])
    chief, kury = phones[oregon[CHIEF]], phones[oregon["KURY"]]
    Contact.objects.filter(station__isnull=False).exclude(name__in=["KURY", "KVAS"]).update(
        active=False
    )
    bridge.perform(oregon.agency, "tsunami", "live", text)

    page = chief.expect_text("high ground. More by phone and email. Not on the air yet.").body
    assert page.startswith("Oregon Tsunami Warning Network: A tsunami warning is in effect.")
    assert count_segments(page) == 3
    letter = chief.expect_email("A tsunami warning is in effect. A statement awaits you.")
    assert text in " ".join(letter.get_content().split())
    call = chief.expect_call().answer().expect_to_hear(text, "0 1 0 0 with your PIN")
    assert " ".join(call.press("9").heard.split()).count(text) == 2
    call.press("1").expect_to_hear("is yours")

    kury.behave(calls="voicemail")
    form = {"once": "1", "mode": "live", "code_word": "Operation Goldfish", "text": text}
    form |= {"network": Network.objects.get().pk, "official": oregon[CHIEF].pk}
    browser_as(oregon.agency, "dispatcher").post("/console/bridges/", form)
    oregon.clock.settle()
    Activation(oregon.api, oregon.clock, phones, Bridge.objects.get().pk).wait(45)

    kury.expect_call().expect_to_hear(f"to be aired now. {text}")
    for phone in (kury, phones[oregon["Associated Press"]]):
        assert text in " ".join(phone.expect_email().get_content().split())
    texts = [kury.expect_text(words).body for words in ("Script", "Part 2", "Part 3", "Part 4")]
    assert all(any(sentence in one for one in texts) for sentence in [*beaches, "Do not return."])
