"""Whole emails, from CAD to the page. `pages.json` is invented and model-labelled."""

import json
from pathlib import Path

import pytest

from warning.cad.models import Incident

pytestmark = pytest.mark.outbox_only
PAGES = json.loads((Path(__file__).parent / "pages.json").read_text())


@pytest.mark.slow
def test_each_page_is_read_and_pages_as_the_plan_says(source, mail):
    found = []
    for case in PAGES:
        source.pattern = case.get("pattern", "")
        if "earlier" in case:
            mail(**case["earlier"])
        incident, pages = mail(case["body"], case["subject"])
        read = {name: getattr(incident, name) for name in ("number", "nature", "address", "city")}
        facility = {"facility": incident.facility.slug} if incident.facility else {}
        found.append(read | facility | {"page": bool(pages)})
    assert found == [case["expect"] for case in PAGES]


def test_the_countys_layout_needs_no_pattern_and_another_is_still_paged_raw(mail):
    incident, pages = mail(PAGES[-3]["body"])
    assert (incident.address, len(pages)) == ("4120 CARBOY RIDGE RD", 1)
    assert mail(PAGES[-1]["body"])[1] == []
    assert "as it came" in mail("Barge loose ; mile 471 ; drifting ; toward the bridge")[1][0]


@pytest.mark.parametrize(
    ("first", "second", "incidents"),
    [
        (("4101", "1HZ01", "4 ELM ST"), ("4101", "1HZ01", "9 OAK ST"), 2),
        (("4101", "1HZ01", "4 ELM ST"), ("4101", "1HZ01", "4 Elm Street"), 1),
        (("000000", "1HZ01", "4 ELM ST"), ("000000", "1HZ01", "9 OAK ST"), 2),
        (("26-0412", "1HZ01", "4 ELM ST"), ("26-0412", "CHEMICAL LEAK", "9 OAK ST"), 2),
        (("26-0412", "1HZ01", "4 ELM ST"), ("26-0412", "1HZ01", "9 OAK ST"), 1),
    ],
)
def test_a_doubtful_number_never_swallows_an_incident(mail, first, second, incidents):
    pages = [mail("ID: {}\nCALL: {}\nADDR: {}".format(*one))[1] for one in (first, second)]
    assert Incident.objects.count() == len(pages[0] + pages[1]) == incidents


def test_a_short_number_at_the_same_address_is_new_the_next_day(mail, clock):
    page = "ID: 4101\nCALL: 1HZ01\nADDR: 4 ELM ST"
    mail(page)
    clock.advance(hours=13)
    mail(page)
    assert Incident.objects.count() == 2


def test_an_update_pages_when_its_narrative_is_more_urgent_and_only_then(mail):
    notes = ["Two cars", "One is a school bus", "Wrecker called", "Chlorine leaking", "Bus towed"]
    pages = [mail(f"ID: 26-0412\nCALL: CRASH\nADDR: 4 ELM ST\nINFO: {one}")[1] for one in notes]
    assert list(map(len, pages)) == [0, 1, 0, 1, 0]
    assert "DISPATCH: Hazardous Materials Incident at 4 ELM ST. CAD nature: CRASH." in pages[3][0]


def test_a_small_spill_pages_once_it_grows(mail):
    spill = "ID: 26-0412\nCALL: FUEL SPILL\nADDR: 4 ELM ST\nINFO: "
    assert [len(mail(spill + note)[1]) for note in ("3 gallons", "Now 60 gal")] == [0, 1]


def test_an_update_need_not_name_the_facility_again(mail):
    fire = "ID: 26-0412\nCALL: STRUCTURE FIRE\nADDR: 4 ELM ST\nINFO: "
    assert "EHS facility: Mubea" in mail(fire + "At the Mubea plant")[1][0]
    incident, pages = mail(fire + "Second alarm")
    assert (incident.facility.slug, pages) == ("mubea", [])


def test_a_facility_is_known_by_any_spelling_and_a_chains_shop_is_not(mail):
    places = {
        ("A.O. SMITH CORP", ""): "ao-smith",
        ("L'OREAL", ""): "loreal-usa",
        ("GLIER'S", ""): "gliers-meats",
        ("CINCINNATI BELL", "INDEPENDENCE"): "cincinnati-bell-independence",
        ("WHITE CASTLE", "COVINGTON"): "white-castle",
        ("WHITE CASTLE", "ERLANGER"): None,
        ("TAYLOR MILL ELEMENTARY", ""): None,
    }
    for (place, city), slug in places.items():
        incident, _ = mail(f"CALL: STRUCTURE FIRE\nPLACE: {place}\nADDR: 4 ELM ST\nCITY: {city}")
        assert (incident.facility and incident.facility.slug) == slug, place


@pytest.mark.parametrize(
    ("text", "paged"),
    [
        ("Cardiac history, no exposure", False),
        ("No chemicals involved", False),
        ("No fire. Breathed a vapor", True),
        ("No smoke at first, now smoke from the line", True),
        ("Exposure not ruled out", True),
    ],
)
def test_a_hazard_that_is_denied_makes_no_facility_page(mail, text, paged):
    page = f"Report #: 26-050001\nCALL: CHEST PAIN\nADDR: 8150 HOLTON DR\nINFO: {text}"
    incident, pages = mail(page)
    assert (incident.number, bool(pages)) == ("26-050001", paged)
