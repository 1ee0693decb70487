"""The preview counts by the column, and must come to what sending does person by person."""

import random
from collections import Counter

import pytest
from django.db import connection

from directory.models import OptOut, Place, Point
from notifications.audience import finding
from notifications.flow import storing
from notifications.models import Notification
from tests.support.factories import make_contact
from tests.support.shapes import box
from tests.support.town import TOWN, residents

pytestmark = pytest.mark.outbox_only


def messy_town(agency, chance):
    phones = [f"+185955501{n:02}" for n in range(40)]
    for n in range(40):
        person = make_contact(
            agency,
            kind="resident",
            sms=chance.sample(phones, chance.randrange(3)),
            voice=chance.sample(phones, chance.randrange(3)),
            email=[f"r{n % 30}@example.org"][: chance.randrange(2)],
            language=chance.choice(["en", "en", "es"]),
            active=chance.random() > 0.1,
            routine_opt_in=chance.random() > 0.3,
            groups=["ward"][: chance.random() < 0.2],
        )
        for _ in range(chance.randrange(3)):
            spot = {"latitude": chance.uniform(38.93, 39.07), "longitude": -84.5 + n / 1000}
            city = chance.choice(["Elkton", " elkton", "Oak Hill", ""])
            person.locations.create(agency=agency, city=city, **spot if n % 9 else {})
    points = list(Point.objects.order_by("pk").values_list("pk", flat=True))
    for change in ({"confirmed_at": None}, {"problem": "malformed"}, {"extension": "12"}):
        Point.objects.filter(pk__in=chance.sample(points, 6)).update(**change)
    for number in chance.sample(phones, 5):
        OptOut.objects.create(agency=agency, channel="sms", address=number)


@pytest.mark.parametrize("seed", range(8))
def test_the_preview_agrees_with_the_send(agency, desk, monkeypatch, seed):
    messy_town(agency, random.Random(seed))
    monkeypatch.setattr(storing, "SLICE", 4)
    monkeypatch.setitem(storing.LATER_SLICE, connection.vendor, 4)
    monkeypatch.setattr(finding, "_MANY", 5 if seed % 3 else 1000)
    if seed > 3:
        north = box(-84.55, 39, -84.45, 39.05)
        Place.objects.create(agency=agency, slug="e", name="Elkton", kind="city", geometry=north)
    body = {
        "to": {"area": TOWN, "groups": ["ward"]},
        "channels": ["sms", "voice", "email"][: 3 - seed % 3],
        "strategy": "in_order" if seed % 2 else "at_once",
        "category": "routine" if seed % 4 == 2 else "emergency",
        "translations": {"es": "Derrame. " * 30},
    }

    seen = desk.preview(**body)
    desk.send(**body)
    while storing.work_off_backlog():
        pass

    sent = Notification.objects.get()
    queued = list(sent.deliveries.filter(status="queued").values_list("channel", "language"))
    assert seen["recipients"] == sent.recipients.count() > 10
    assert seen["unreachable"] == sent.counts["failed"]
    assert +Counter(seen["by_channel"]) == Counter(channel for channel, _ in queued)
    assert seen["by_city"] == Counter(sent.recipients.values_list("city", flat=True))
    assert seen["segments"] == sum(
        seen["texts"][code]["segments"] for c, code in queued if c == "sms"
    )


def test_the_preview_says_when_the_limit_on_calls_at_once_sets_the_pace(agency, desk, settings):
    residents(agency, 12)
    settings.TWILIO_ACCOUNTS[0]["calls_per_second"], settings.TWILIO_MAX_CALLS = 30, 8
    body = {"to": {"area": TOWN}, "channels": ["voice"], "text": "Shelter in place immediately"}

    seen = desk.preview(**body)

    # Two of the eight lines are kept for pages, and each call takes 32 s.
    assert seen["estimated_seconds"] == 12 / 6 * 32
    assert seen["warnings"] == [
        "Calls will start at about 0.2 a second, and not 30, as only 6 may be under way at once. "
        "For the full rate, the operator must raise TWILIO_MAX_CALLS to 985."
    ]
    settings.TWILIO_MAX_CALLS = 985
    assert desk.preview(**body)["warnings"] == []
