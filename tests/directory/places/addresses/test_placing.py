"""Contacts' files and address points together, and what an earlier release stored."""

import csv
import io
from pathlib import Path

import pytest
from django.core.management import call_command

from directory.models import Location
from directory.places.addresses.importing import import_address_points
from directory.places.addresses.matching import locate
from directory.places.addresses.placing import place_locations
from directory.places.models import AddressFile, Placement, UnplacedAddress
from tests.directory.places.files import text_file
from tests.directory.spreadsheets.conftest import Office

CASES = Path(__file__).parent / "cases"


def placed(agency, people, points):
    Office(agency).imports((CASES / people).read_bytes())
    import_address_points(agency, io.BytesIO((CASES / points).read_bytes()))
    rows = Location.objects.values_list("contact__name", "latitude", "longitude")
    return {name: (latitude, longitude) for name, latitude, longitude in rows}


def test_everyone_is_placed_at_their_own_point_or_left_for_review(agency):
    points = csv.DictReader((CASES / "points.csv").read_text().splitlines())
    at = {row["POINT"]: (float(row["LAT"]), float(row["LON"])) for row in points}
    people = csv.DictReader((CASES / "addresses.tsv").read_text().splitlines(), delimiter="\t")
    expected = {row["name"]: at.get(row["expected"], (None, None)) for row in people}
    assert placed(agency, "addresses.tsv", "points.csv") == expected


def test_numbers_that_a_spreadsheet_formatted_are_still_house_and_unit_numbers(agency):
    assert placed(agency, "number-people.csv", "number-points.csv") == {
        "Jan Orr": (38.95, -84.55),
        "Kit Pace": (38.962, -84.55),
        "Lou Reed-Vale": (38.97, -84.55),
        "Max Sato": (38.96, -84.55),
    }


@pytest.mark.parametrize("stored", ["70 Highway 8 2", "70 Highway 8 2.0"])
def test_a_bare_unit_is_marked_as_one_and_nobody_moves_because_of_it(agency, stored):
    office = Office(agency)
    office.imports(f"external_id,name,address,latitude,longitude\n1,Max Sato,{stored},38.9,-84.5")
    office.imports("external_id,name,address,apt\n1,Max Sato,70 Highway 8,2")
    assert office.locations("Max Sato") == [("70 Highway 8 #2", 38.9, -84.5)]


def test_a_unit_is_read_however_a_spreadsheet_saved_it(agency):
    cells = {"2,0": " #2", "2.00E+01": " #20", "2E1": " 2E1", "b-12": " #b-12", "N/A": ""}
    rows = "".join(f"Pat {n};70 Mill Rd;{cell}\n" for n, cell in enumerate(cells))
    Office(agency).imports(f"name;address;apt\n{rows}")
    stored = Location.objects.order_by("contact__name").values_list("address", flat=True)
    assert list(stored) == [f"70 Mill Rd{unit}" for unit in cells.values()]


def test_a_guess_is_withdrawn_when_newer_points_cast_doubt_on_it(agency, home):
    home("40 Burch St")
    points = "address,lat,lon\n40 Birch St,39,-84.5\n"
    assert import_address_points(agency, text_file(points)).placed == 1
    import_address_points(agency, text_file(points + "2 Burch St,39.1,-84.5"))
    assert UnplacedAddress.objects.get().reason == "not_found"


def test_keys_that_an_earlier_release_stored_are_understood(agency):
    file = AddressFile.objects.create(agency=agency, source="county", state="live")
    stored = [
        ("3 TAYLOR ML RD", "", "3 Taylor Mil Road"),
        ("70 ML RD 2", "", "70 Mill Rd Apt 2"),
        ("70 ML RD 20", "", "70 Mill Rd 20"),
        ("5 409 QUARRY RD", "", "5409 Quarry Rd"),
        ("9 CRK RD", "TRLR14", "9 Creek Rd Lot 14"),
        ("9 CRK RD", "TRLR3", "9 Creek Rd #3"),
        ("8 NO MAIN ST", "", "8 North Main"),
        ("6 CO RD 12", "", "6 CR 12"),
    ]
    for n, (key, unit, _) in enumerate(stored):
        file.points.create(key=key, unit=unit, latitude=39 + n / 500, longitude=-84.5)
    found = [locate(agency, written) for _, _, written in stored]
    assert found == [(39 + n / 500, -84.5) for n in range(len(stored))]


@pytest.mark.slow
def test_what_an_earlier_release_could_not_place_is_tried_again(transactional_db, agency, home):
    import_address_points(agency, text_file())
    location = home("111 Eleventh")
    Placement.objects.create(location=location, written="111 Eleventh|||", result="not_found")
    assert place_locations(agency) == 0

    call_command("migrate", "places", "0001", verbosity=0)
    call_command("migrate", verbosity=0)
    assert place_locations(agency) == 1
