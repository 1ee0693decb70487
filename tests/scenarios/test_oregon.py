"""The Oregon Tsunami Warning Network, as its plan describes it."""

import pytest
from django.core import serializers

from directory.models import Contact
from directory.plans.load import load_plan
from directory.plans.models import Memory
from directory.readiness.report import findings
from directory.sites.models import WarningPoint
from notifications.bridge.activation.credentials import set_code_word
from notifications.bridge.models import Bridge, Network, Pin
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
            f"a message from {CHIEF}, of National Weather Service, Portland",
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
        phones[station].expect_text(*script)
        phones[station].expect_email(*script, WARNING)
    phones[oregon["Associated Press"]].expect_email(WARNING)
    phones[oregon["United Press International"]].expect_email(WARNING)


def test_kcby_tv_is_reached_on_its_second_number(oregon, phones):
    first, second = (p.address for p in oregon["KCBY-TV"].points.dialable().filter(channel="voice"))
    phones[first].behave(calls="busy")
    bridge = oregon.activate()
    bridge.rounds(seconds=3)

    phones[second].expect_call().answer().press("1")
    assert bridge.leg(oregon["KCBY-TV"])["in_room"]


def test_an_official_activates_by_phone_and_again_with_more_information(oregon, phones):
    phones[oregon[CHIEF]].dial().press("246810#").press("1")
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
