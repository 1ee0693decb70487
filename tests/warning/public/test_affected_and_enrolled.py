"""The public map and address check, signing up without coordinates, needs and keywords."""

import csv
import io
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.core.exceptions import ValidationError
from django.utils import timezone

from directory.base.groups import groups_named
from directory.models import Contact, Need, Place
from directory.sites.models import Facility
from notifications.models import Reply
from tests.support.roads import add_roads, live_at
from tests.support.town import TOWN, residents
from tests.warning.public.test_residents import NUMBER, URL, signed_in
from warning.public.enrolling import end_events
from warning.public.models import Keyword

pytestmark = pytest.mark.outbox_only
CIRCLE = {"circle": {"latitude": 39, "longitude": -84.5, "meters": 300}}


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("650 Gantry St", "Yes. It is inside"),
        ("gantry st & fir ave", "Yes. It is inside"),
        ("490 Gantry St", "act as if it were inside"),
        ("150 Anvil St", "outside the areas shown, for now"),
        ("650 G", "Which do you mean?"),
        ("Acme", "We cannot find that address"),
        ("<b>9 Nowhere", "We cannot find that address"),
    ],
)
def test_is_my_address_affected(agency, desk, client, typed, words):
    add_roads(agency)
    live_at(agency, "650 Gantry St")
    Facility.objects.create(agency=agency, slug="a", name="Acme", latitude=39, longitude=-84.5)
    desk.send(to=CIRCLE).get()
    cache.clear()

    page = client.get("/alerts/river/", {"address": typed})

    assert words in page.text and "<b>" not in page.text and "<script" not in page.text
    assert "private" in page["Cache-Control"]


def test_the_map_and_the_feed_show_the_whole_area_of_a_thread(agency, desk, client):
    add_roads(agency)
    residents(agency, 1)
    desk.send(to=CIRCLE).post("update", {"text": "Wider.", "to": {"area": TOWN}})
    cache.clear()

    (feature,) = client.get("/alerts/river/feed.geojson").json()["features"]

    assert [-84.55, 38.95] in feature["geometry"]["coordinates"][0]
    assert feature["properties"]["text"] == "UPDATE: Wider."
    assert 'stroke="#a9b1bb"' in client.get("/alerts/river/map.svg").text


def test_sign_up_takes_an_address_alone_and_says_if_it_cannot_be_found(agency, phones, desk):
    browser, form = signed_in(phones), {"street0": "650 Gantry St", "needs": ["power", "junk"]}
    assert "atitude" not in browser.get(f"{URL}me/").text

    assert "you will not get warnings" in browser.post(f"{URL}me/", form, follow=True).text
    add_roads(agency)

    assert desk.preview(to=CIRCLE)["recipients"] == 1
    assert "You are signed up" in browser.post(f"{URL}me/", form, follow=True).text
    assert [need.kind for need in Need.objects.all()] == ["power"]
    assert "post office box" in browser.post(f"{URL}me/", {"street0": "PO Box 7"}).text


def test_a_switch_to_spanish_is_offered_for_alerts_and_lasts(agency, phones):
    browser = signed_in(phones)
    assert browser.get(f"{URL}me/?lang=es").context["form"]["language"] == "es"
    assert "Alertas vigentes" in browser.get("/alerts/river/").text


def test_needs_head_the_door_to_door_list_and_show_to_dispatchers_only(
    agency, desk, phones, api_as, browser_as
):
    add_roads(agency)
    missed, deaf, stuck, safe = live_at(agency, *(f"{n} Gantry St" for n in (610, 620, 630, 640)))
    phones[missed].behave(sms_error=30006)
    for person, kind in ((deaf, "hearing"), (stuck, "leaving"), (safe, "leaving")):
        assert api_as(agency).patch(f"contacts/{person.pk}/", {"needs": [kind]}).status_code == 200
    sent = desk.send(to=CIRCLE, choices=["Safe", "Need a ride"])
    phones[safe].text("1")

    file = desk.api.get(f"notifications/{sent.id}/unreached.csv")
    rows = list(csv.DictReader(io.StringIO(b"".join(file.streaming_content).decode("utf-8-sig"))))

    assert [(row["number"], row["status"], row["needs"]) for row in rows] == [
        ("630", "reached", "Needs help to leave"),
        ("620", "reached", "Deaf or hard of hearing"),
        ("610", "missed", ""),
    ]
    assert "needs" not in api_as(agency, "viewer").get(f"contacts/{stuck.pk}/").data
    phones[stuck].text("I am trapped")
    pages = ("/console/inbox/", f"/console/sent/{sent.id}/")
    for path in (*pages, f"/admin/directory/contact/{stuck.pk}/change/"):
        seen = [browser_as(agency, role).get(path).text for role in ("viewer", "dispatcher")]
        assert ["help to leave" in text for text in seen] == [False, True], path


def test_a_keyword_signs_a_phone_up_for_good(agency, phones, desk):
    add_roads(agency)
    Keyword.objects.create(agency=agency, word="RIVER")
    phone = phones[NUMBER]
    for text, answer in (
        ("River", "One step is left"),
        ("river 650 Elm Rd", "We cannot find 650"),
        ("RIVER, 650 Gantry St.", "signed up for emergency alerts at 650"),
    ):
        phone.text(text)
        phone.expect_text(answer, "STOP")

    assert desk.send(to=CIRCLE).counts["reached"] == 1
    assert signed_in(phones).get(f"{URL}me/").context["form"]["homes"][0]["street"]
    assert Contact.objects.count() == 1 and not Reply.objects.exclude(kind="").exists()


def test_an_events_keyword_lasts_as_long_as_the_event(agency, phones, desk, clock):
    grounds = Place.objects.create(agency=agency, slug="f", name="Fair", kind="zone", geometry=TOWN)
    Keyword.objects.create(
        agency=agency,
        word="FAIR26",
        name="the county fair",
        group=groups_named(agency, ["fair"])[0],
        place=grounds,
        ends_at=timezone.now() + timedelta(days=1),
    )
    signed_in(phones).post(f"{URL}me/", {"street0": "1 Elm St", "pin0": "40, -84.5"})
    for number in (NUMBER, "+18595550177"):
        phones[number].text("fair26")
        phones[number].expect_text("alerts about the county fair")
    assert [desk.preview(to=to)["recipients"] for to in (CIRCLE, {"groups": ["fair"]})] == [2, 2]

    clock.advance(days=2)
    end_events()

    stays = Contact.objects.get()
    assert (stays.locations.get().address, stays.groups.count()) == ("1 Elm St", 0)
    phones[NUMBER].text("FAIR26")
    phones[NUMBER].expect_text("have ended")


def test_a_keyword_never_swallows_a_plea(agency, phones):
    Keyword.objects.create(agency=agency, word="RIVER")
    for text in ("River is in my house, help", "river 12 Elm St trapped upstairs"):
        phones[NUMBER].text(text)
    assert [one.kind for one in Reply.objects.all()] == ["help", "help"]
    assert not Contact.objects.exists()


@pytest.mark.parametrize("word", ["STOP", "yes", "HELP", "ack", "FIRE", "safe", "a b", "12"])
def test_a_word_that_means_something_else_cannot_be_a_keyword(agency, word):
    Keyword(agency=agency, word="Kenton").full_clean()
    with pytest.raises(ValidationError):
        Keyword(agency=agency, word=word).full_clean()
