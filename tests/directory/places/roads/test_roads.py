"""Real road files. What is expected was worked out from the files, and is in their SOURCES.md."""

import csv
import io
import json
import re
from statistics import median

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from lxml import etree

from directory.models import Place
from directory.places.addresses.importing import import_address_points
from directory.places.addresses.index import meters_between
from directory.places.addresses.matching import match_all, read_query
from directory.places.models import Road
from directory.places.roads.importing import import_roads
from directory.places.search.locating import search
from directory.sites.models import Facility
from tests.support.factories import make_contact
from tests.support.roads import MIDDLE, add_roads, line_file
from tests.support.shapes import box

FILES = {"Meagher": "tl_2021_30059_addrfeat.zip", "Cambridge": "cambridge-ma-centerlines.geojson"}


def position(spot):
    return spot.latitude, spot.longitude


def expected(shared, county):
    """The tables of that file's section: each label, position and allowed error."""
    sections = (shared / "samples/roads/SOURCES.md").read_text().split("\n## ")
    section = next(one for one in sections if county in one.partition("\n")[0])
    for row in re.findall(r"^\| (.*\d\.\d{6}.*) \|$", section, re.M):
        cells = row.split(" | ")
        if "&" in cells[0]:
            yield cells[0], (float(cells[1]), float(cells[2])), 10
        else:
            yield cells[0], (float(cells[2]), float(cells[3])), 30 + float(cells[7]) / 10


@pytest.mark.slow
@pytest.mark.parametrize("county", FILES)
def test_addresses_and_crossings_are_found_in_real_files(agency, shared, county):
    call_command("import_roads", shared / "samples/roads" / FILES[county], agency="river")

    cases = list(expected(shared, county))
    assert len(cases) == 15
    for label, there, allowed in cases:
        one, _, other = label.partition(" & ")
        for typed in (label, label.lower(), f"{other} at {one}" if other else f"{label},"):
            assert meters_between(position(search(agency, typed)[0]), there) <= allowed, typed
    if county == "Meagher":
        assert {one.match for one in search(agency, "9999 E Main St")} == {"street"}
        assert not search(agency, "E Laramie St & E Larime St")
    else:
        assert len(search(agency, "Bellis Cir & Sherman St")) == 2
        assert search(agency, "930 mass av")[0].name == "930 Mass Ave"  # The file's own alias.
        _places_most_of_cambridge(agency, shared)


def _places_most_of_cambridge(agency, shared):
    with (shared / "samples/roads/cambridge-ma-addresses.csv").open() as file:
        rows = list(csv.DictReader(file))[::10]
    matches = match_all(agency, [read_query(row["address"], row["city"]) for row in rows])
    errors = [
        meters_between(match.position, (float(row["latitude"]), float(row["longitude"])))
        for row, match in zip(rows, matches, strict=True)
        if match.position
    ]
    assert len(errors) > 0.95 * len(rows) and median(errors) < 20


@pytest.mark.parametrize(
    ("typed", "label", "match"),
    [
        ("650 gan", "650 Gantry St, Demoville", "address_range"),
        ("650 Gantry Street, Demoville, KY", "650 Gantry St, Demoville", "address_range"),
        ("650 Gantry St Apt 4", "650 Gantry St, Demoville", "address_range"),
        ("650 Gantrey St", "650 Gantry St, Demoville", "address_range"),
        ("600 block of gantry", "650 Gantry St, Demoville", "address_range"),
        ("gantry and fi", "Gantry St & Fir Ave, Demoville", "crossing"),
        ("Fir Ave / Gantry St", "Fir Ave & Gantry St, Demoville", "crossing"),
        ("gantry &", "Gantry St & Alder Ave, Demoville", "crossing"),
        ("gant", "Gantry St, Demoville", "street"),
        ("acme", "Acme Plating, 650 Gantry St", "facility"),
        ("north z", "North zone", "place"),
        ("-84.5, 39.0", "39.0, -84.5", "coordinates"),
    ],
)
def test_the_search_finds_it_as_it_is_typed(agency, api, typed, label, match):
    add_roads(agency)
    Facility.objects.create(agency=agency, slug="a", name="Acme Plating", address="650 Gantry St")
    Place.objects.create(
        agency=agency, slug="n", name="North zone", kind="zone", geometry=box(-85, 39, -84, 40)
    )

    best = api.get("locate/", {"q": typed}).json()["results"][0]

    assert (best["label"], best["match"]) == (label, match)


@pytest.mark.parametrize(
    "typed", ["", " ", "&", "% _", "0", "1 " * 99, "<b>", "٣ Gantry", "a&b&c&d"]
)
def test_nonsense_finds_no_address_and_breaks_nothing(agency, api, typed):
    add_roads(agency)
    found = api.get("locate/", {"q": typed}).json()["results"]
    assert not [one for one in found if one["match"].startswith("address")]


def test_another_agency_finds_none_of_it(agency, other_agency):
    add_roads(agency)
    assert search(agency, "650 Gantry St") and not search(other_agency, "650 Gantry St")


def test_a_resident_is_placed_by_range_until_there_is_an_address_point(agency):
    home = make_contact(agency).locations.create(agency=agency, address="650 Gantry St")
    add_roads(agency)
    home.refresh_from_db()
    assert home.placement.result == "address_range" and 0 < home.latitude - MIDDLE[0] < 0.0002

    points = io.BytesIO(b"address,latitude,longitude\n650 Gantry St,39.0004,-84.5\n")
    import_address_points(agency, points)
    add_roads(agency)

    home.refresh_from_db()
    assert home.latitude == 39.0004
    assert [one.match for one in search(agency, "650 Gantry")] == ["address_point"]


def test_two_towns_main_streets_are_told_apart_or_left_to_a_person(agency):
    ranges = {"FULLNAME": "Main St", "LFROMHN": 1, "LTOHN": 99}
    import_roads(agency, line_file(ranges | {"ZIPL": "41011"}, ranges | {"ZIPL": "41051"}))

    found = match_all(agency, [read_query("5 Main St", postal_code=code) for code in ("", "41051")])

    assert [one.result for one in found] == ["ambiguous", "address_range"]
    assert [one.label for one in search(agency, "main")] == ["Main St, 41011", "Main St, 41051"]


@pytest.mark.parametrize(
    ("fields", "name", "left"),
    [
        (
            {"St_PreDir": "North", "St_Name": "Main", "St_PosTyp": "Street", "Parity_L": "E"}
            | {"FromAddr_L": 1, "ToAddr_L": 99, "PostCode_L": "41011", "IncMuni_L": "Ft. Wright"},
            "North Main Street",
            "2 98 2|41011|FT WRIGHT",
        ),
        ({"FULLNAME": "2ND AVE SE", "LFROMADD": "99", "LTOADD": "1"}, "2nd Ave SE", "99 1 2"),
        ({"NAME": "MCKINLEY DR", "L_F_ADD": 2.0, "L_T_ADD": 11}, "McKinley Dr", "2 11 1"),
        ({"FULLNAME": "A St", "LFROMHN": "1,100", "LTOHN": "1.198E3"}, "A St", "1100 1198 2"),
        ({"FULLNAME": "KY 17", "LFROMHN": -1, "LTOHN": -1, "ZIPL": 2139}, "KY 17", "|02139"),
        ({"FULLNAME": "Unnamed Road", "LFROMHN": "37-01", "LTOHN": "37-99"}, "", ""),
    ],
)
def test_each_offices_headings_are_read(agency, fields, name, left):
    report = import_roads(agency, line_file(fields))
    assert ("“37-01” in Feature 1" in " ".join(report.notes)) == (not name)
    assert Road.objects.values_list("name", "left").get() == (name, left)


def test_a_bridge_is_no_crossing(agency):
    across = [[-84.495, 38.99], [-84.495, 39.01]]
    document = json.load(line_file({"FULLNAME": "Low Rd"}, {"FULLNAME": "High Rd"}))
    document["features"][1]["geometry"]["coordinates"] = across
    import_roads(agency, io.BytesIO(json.dumps(document).encode()))
    assert search(agency, "high rd") and not search(agency, "Low Rd & High Rd")


def test_a_bad_file_is_refused_by_name_and_the_old_roads_stay(agency):
    add_roads(agency)
    for file, words in (
        (line_file({"X": "Main St"}), "No column is plainly the street's name"),
        (io.BytesIO(json.dumps(box(-85, 39, -84, 40)).encode()), "holds no lines"),
        (line_file({"FULLNAME": "Main St"}, at=(-84.5, 39)), "swapped"),
    ):
        with pytest.raises(ValidationError, match=words):
            import_roads(agency, file)
    report = import_roads(
        agency,
        line_file({"X": "A St"}, {"X": "Creek", "ROADFLG": "N"}),
        columns="name=X",
        dry_run=True,
    )
    assert report.segments == 1 and "not roads" in report.notes[0]
    assert search(agency, "650 Gantry St")


def test_an_admin_imports_roads_and_their_names_stay_text_on_the_map(agency, browser_as, client):
    browser, page = browser_as(agency), "/admin/places/roadfile/import/"
    file = SimpleUploadedFile("r.json", line_file({"FULLNAME": "<b>A&B</b> St"}).read())
    ticket = browser.post(page, {"file": file, "source": "county"}).context["form"]["ticket"]
    browser.post(page, {"ticket": ticket.value(), "source": "county", "confirm": "1"})

    drawn = etree.fromstring(browser.get("/console/roads/13/2173/3130.svg").content)

    assert [one.text for one in drawn.iter("{*}text")] == ["<b>A&B</b> St"]
    assert client.get("/map/river/13/2173/3130.svg").status_code == 200
    assert client.get("/map/river/2/9/9.svg").status_code == 404
