"""Kenton's Alerts and Warning Procedures: who hears of weather, and how the public is warned."""

import pytest

from tests.support.alerts import NORTH_KENTON, feature
from tests.support.factories import make_contact
from tests.support.kenton import run_for
from tests.support.stubs import web_stub
from warning.procedures.duties import waiting
from warning.relay.models import Subscription

pytestmark = pytest.mark.usefixtures("friday")


def resident(kenton, number, at, city):
    return make_contact(kenton.agency, kind="resident", at=at, city=city, sms=f"+1907555{number}")


def subscriber(kenton):
    contact = make_contact(kenton.agency, kind="resident", email="reader@example.org")
    return Subscription.objects.create(agency=kenton.agency, contact=contact).contact


def test_a_storm_from_the_watch_to_a_second_tornado_warning(
    kenton, controller, clock, phones, settings
):
    staff, mayor, command = (
        phones[kenton.first_of(group)] for group in ("em-staff", "officials", "command-staff")
    )
    home = phones[resident(kenton, "0101", (39.05, -84.53), "Covington")]
    reader = phones[subscriber(kenton)]
    with web_stub() as nws:
        nws.answer = (200, {"features": [feature("Tornado Watch", "O.NEW.KILN.TO.A.0001")]})
        settings.NWS_API_URL, settings.NWS_USER_AGENT = nws.url, "tests"
        run_for(clock, 0)
        settings.NWS_USER_AGENT = ""
    staff.expect_text("Kenton County", "Tornado Watch", "9:30 AM")
    mayor.expect_nothing()

    warnings = [("Severe Thunderstorm", "SV.W.0001", "9:15"), ("Tornado", "TO.W.0001", "9:30")]
    warnings.append(("Tornado", "TO.W.0002", "9:45"))
    for count, (name, number, until) in enumerate(warnings, 1):
        event = f"{name} Warning"
        kenton.alert(feature(event, f"O.NEW.KILN.{number}", NORTH_KENTON, minutes=15))
        for phone in (staff, mayor, command, home):
            text = phone.expect_text(f"{until} AM").body
            assert event.lower() in text.lower()
        reader.expect_email(event)
        assert len(controller.heard("sound")) == count
        assert kenton.duty("radio announcement").script == (
            'On 59 Fire Ops, 59 Covington, 59 North and 59 South: "The Kenton County Outdoor '
            f"Warning Sirens are being activated for a {event} issued for Kenton County by the "
            'National Weather Service."'
        )
        kenton.press("done", "units heard")
        run_for(clock, 600)
        assert "status of each unit in the affected area" in kenton.duty("units heard").script
        run_for(clock, 301)
        assert not waiting(kenton.agency).exists()


def test_staff_hear_of_each_watch_and_warning_in_appendix_2(kenton, phones):
    staff = phones[kenton.first_of("em-staff")]
    codes = {"Flash Flood": "FF", "Flood": "FA", "Winter Storm": "WS", "Severe Thunderstorm": "SV"}
    events = {f"{name} Watch": f"{code}.A" for name, code in codes.items()}
    events |= {f"{name} Warning": f"{code}.W" for name, code in list(codes.items())[:3]}
    for event, code in (events | {"Blizzard Warning": "BZ.W"}).items():
        alert = feature(event, f"O.NEW.KILN.{code}.0001")
        alert["properties"]["ends"] = alert["properties"]["expires"]
        kenton.api.post("alerts/", alert)
        assert event.lower() in staff.expect_text("9:30 AM").body.lower()


@pytest.mark.outbox_only
def test_kchsem_approves_a_call_out_to_two_cities_and_posts_to_the_email_network(kenton, phones):
    homes = [
        phones[resident(kenton, "0101", (39.05, -84.53), "Covington")],
        phones[resident(kenton, "0102", (39.08, -84.55), "Ludlow")],
    ]
    words = "Chemical release near Ludlow. Go indoors now."
    body = {"mode": "live", "text": words, "channels": ["sms"], "to": {"area": NORTH_KENTON}}
    kenton.api.post("notifications/", body)

    request = phones[kenton.first_of("em-staff")].expect_text("Covington, Ludlow", "to approve")
    homes[0].expect_nothing()
    request.reply(f"ACK {request.code}")
    for home in homes:
        home.expect_text("Kenton County", words)

    reader = phones[subscriber(kenton)]
    kenton.api.post("subscriptions/post/", {"mode": "live", "subject": "Leak", "text": words})
    reader.expect_email("Leak", words, "Kenton County Emergency Management")
