import io

import openpyxl
import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command

from directory.models import Location
from directory.places import jobs
from directory.places.addresses import importing
from directory.places.addresses.importing import import_address_points
from directory.places.addresses.matching import locate
from directory.places.models import AddressPoint, Placement, UnplacedAddress
from tests.directory.places.files import (
    POINTS,
    geojson,
    in_feet,
    shapefile_parts,
    text_file,
    zipped,
)

ELEVENTH, RIVERTON, FORT_HILL = (39.078, -84.507), (39.08, -84.51), (39.02, -84.56)
X, Y = in_feet([ELEVENTH[::-1]])[0]


def position(location):
    location.refresh_from_db()
    return location.latitude, location.longitude


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["NUMBER", "STREET", "LAT", "LON"])
    book.active.append([111, "E 11th St", *ELEVENTH])
    book.save(file)
    return file


NENA = "Add_Number;St_PreDir;St_Name;St_PosTyp;Lat;Long\n111;East;11th;Street;39,078;-84,507"
POINT = {"type": "Point", "coordinates": ELEVENTH[::-1]}


@pytest.mark.parametrize(
    ("file", "options"),
    [
        (text_file, {}),
        (lambda: text_file(NENA, "utf-16"), {}),
        (workbook, {}),
        (lambda: text_file("address,lat,lon\n111 E 11th St,３９．０７８,−84.507°"), {}),
        (
            lambda: text_file(f"LOC,X,Y\n111 E 11 ST,{X},{Y}"),
            {"crs": "2246", "columns": "address=loc"},
        ),
        (lambda: zipped(shapefile_parts({"111 E 11TH ST": ELEVENTH[::-1]}, field="FULLADDR")), {}),
        (
            lambda: geojson(
                {"properties": {"ADDRESS": 111, "FULLNAME": "E 11TH ST"}, "geometry": POINT}
            ),
            {},
        ),
    ],
)
def test_every_format_places_a_waiting_address_at_once(agency, home, file, options):
    location = home("111 E. 11th Street, Apt 2")
    assert import_address_points(agency, file(), **options).placed == 1
    assert position(location) == pytest.approx(ELEVENTH, abs=1e-6)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (["5 Main St"], None),
        (["5 Main St", "Ft. Hill"], FORT_HILL),
        (["5 Main St", "", "", "41011-1234"], RIVERTON),
        (["5 Main Street, Fort Hill, KY 41017"], FORT_HILL),
        (["5 Main St", "Postal Town", "KY", "41017"], FORT_HILL),
        (["5 Main St", "Riverton", "KY", "41017"], None),
        (["111 E 11th St", "Elsewhere"], None),
        (["111 11th St", "Riverton"], ELEVENTH),
        (["111 W 11th St", "Riverton"], None),
        (["PO Box 5"], None),
    ],
)
def test_an_address_is_placed_only_when_one_point_fits(agency, other_agency, written, expected):
    import_address_points(agency, text_file())
    assert locate(agency, *written) == expected
    assert locate(other_agency, *written) is None


def test_units_of_one_building_are_one_place_and_a_unit_picks_within_a_complex(agency):
    rows = ["1 A St,1,39.05", "1 A St,2,39.0501", "2 A St,Lot 1,39.06", "2 A St,Lot 2,39.062"]
    text = "address,unit,lat,lon\n" + "".join(f"{row},-84.5\n" for row in rows)
    import_address_points(agency, text_file(text))
    assert locate(agency, "1 A St") == (39.05, -84.5)
    assert locate(agency, "2 A St #2") == (39.062, -84.5)
    assert locate(agency, "2 A St") is None


def test_bad_rows_are_named_and_the_rest_are_kept(agency, county):
    rows = "1 A St,,,-84.5,39.1\n2 A St,,,,\nWater tower,,,39.1,-84.5\n3 A St,,,45,-120\n"
    report = import_address_points(agency, text_file(POINTS + rows))
    assert (report.points, report.refused) == (3, 4)
    causes = ["Row 5: Latitude and longitude are swapped", "no coord", "not a house", "far from"]
    assert all(cause in line for cause, line in zip(causes, report.problems, strict=True))


def test_a_new_file_replaces_its_source_and_moves_only_what_we_placed(agency, home):
    ours = home("111 E 11th St")
    theirs = home("111 E 11th St", latitude=39.0, longitude=-84.0)
    dropped = home("5 Main St", city="Riverton")
    import_address_points(agency, text_file())
    import_address_points(agency, text_file("address,lat,lon\n9 B St,39,-84"), source="next door")

    import_address_points(agency, text_file("address,lat,lon\n111 E 11th St,39.07,-84.5"))
    jobs.discard_leftovers()

    assert list(map(position, (ours, theirs, dropped))) == [(39.07, -84.5), (39, -84), RIVERTON]
    assert AddressPoint.objects.count() == 2


def test_a_dry_run_or_a_failure_part_way_leaves_the_old_points_in_use(agency, monkeypatch):
    import_address_points(agency, text_file())
    moved = POINTS.replace("39.0780", "39.5")
    assert import_address_points(agency, text_file(moved), dry_run=True).replaces == 3
    monkeypatch.setattr(importing, "BATCH", 1)
    monkeypatch.setattr(importing, "MAX_POINTS", 2)
    with pytest.raises(ValidationError, match="at most 2"):
        import_address_points(agency, text_file(moved))
    assert locate(agency, "111 E 11th St") == ELEVENTH


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("owner,lat,lon\nPat,39,-84", "address=HEADING"),
        ("address,city\n1 A St,Riverton", "needs latitude and longitude"),
        (f"address,x,y\n1 A St,{X},{Y}", "Give the EPSG code"),
    ],
)
def test_a_file_that_cannot_be_used_says_what_it_lacks(agency, text, cause):
    with pytest.raises(ValidationError, match=cause):
        import_address_points(agency, text_file(text))


def test_the_chore_places_newcomers_and_follows_those_who_move(agency, home):
    import_address_points(agency, text_file())
    location = home("111 E 11th St", city="Riverton")
    row = Location.objects.filter(pk=location.pk)

    for edit, expected in [
        ({}, ELEVENTH),
        ({"latitude": None, "longitude": None}, ELEVENTH),
        ({"address": "5 Main St"}, RIVERTON),
        ({"address": "9 Unknown Rd"}, (None, None)),
        ({"address": "5 Main St", "latitude": 39.5, "longitude": -84.1}, (39.5, -84.1)),
    ]:
        row.update(**edit)
        jobs.place_new_addresses()
        assert position(location) == expected


def test_a_deleted_contact_leaves_no_address_behind(agency, home):
    location = home("9 Unknown Rd")
    jobs.place_new_addresses()
    assert UnplacedAddress.objects.get().reason == "not_found"
    location.contact.delete()
    jobs.discard_leftovers()
    assert not Placement.objects.exists()


def test_the_command_says_what_was_placed(agency, home, tmp_path):
    home("111 E 11th St"), home("5 Main St")
    (tmp_path / "points.csv").write_text(POINTS)
    out = io.StringIO()
    call_command("import_address_points", tmp_path / "points.csv", "--agency=river", stdout=out)
    assert "Locations placed: 1. Still unplaced: 1." in out.getvalue()
