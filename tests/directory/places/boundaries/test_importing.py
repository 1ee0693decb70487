import io

import pytest
import shapely
from django.core.exceptions import ValidationError
from django.core.management import CommandError, call_command

from directory.models import Place
from directory.places.boundaries.importing import import_places
from tests.directory.places.files import feature, geojson, square

BOWTIE = [[-84.52, 39.05], [-84.50, 39.07], [-84.50, 39.05], [-84.52, 39.07], [-84.52, 39.05]]


def actions(report):
    return {place.name: place.action for place in report.places}


def test_the_census_samples_import_whole_and_again_without_change(agency, shared):
    def load(name, kind):
        with (shared / "samples/geo" / f"{name}.geojson").open("rb") as file:
            return import_places(agency, file, kind)

    assert load("counties-northern-kentucky", "county").counts["added"] == 3
    assert load("places-kenton-ky", "city").counts["added"] == 19
    assert load("places-kenton-ky", "city").counts["unchanged"] == 19
    assert Place.objects.get(slug="kenton").code == "021117"
    assert Place.objects.get(slug="covington").shape.contains(shapely.Point(-84.51, 39.08))
    with pytest.raises(ValidationError, match="Fort Smith: It lies far from the agency's"):
        load("place-fort-smith-ar", "city")
    assert load("counties-oregon-coast", "county").counts["added"] == 7


def test_importing_again_updates_and_keeps_a_renaming(agency, other_agency):
    import_places(other_agency, geojson(feature("North")), "zone")
    import_places(agency, geojson(feature("North"), feature("South"), feature("East")), "zone")
    Place.objects.filter(slug="south").update(name="Riverside")

    again = geojson(feature("NORTH", square(side=0.04)), feature("South"))
    assert actions(import_places(agency, again, "zone")) == {
        "NORTH": "changed",
        "South": "unchanged",
    }
    places = Place.objects.filter(agency=agency)
    assert [place.name for place in places] == ["East", "North", "Riverside"]
    assert places[1].shape.area == pytest.approx(0.0016)
    assert Place.objects.get(agency=other_agency).shape.area == pytest.approx(0.0004)


def test_names_that_share_a_slug_stay_different_places(agency):
    import_places(agency, geojson(feature("A")), "city")
    for name in ("A", "A+", "A*"):
        import_places(agency, geojson(feature(name)), "zone")
    assert sorted(Place.objects.values_list("slug", flat=True)) == [
        "a",
        "a-zone",
        "a-zone-2",
        "a-zone-3",
    ]


def test_a_county_is_found_again_by_its_code(agency, county):
    Place.objects.update(code="021999")
    file = geojson(feature("Riv.", STATEFP="21", COUNTYFP="999"))
    assert actions(import_places(agency, file, "county")) == {"Riv.": "changed"}


def test_features_that_share_a_name_become_one_place(agency):
    import_places(agency, geojson(feature("A"), feature("a ", square(-84.6))), "zone")
    assert Place.objects.get().shape.area == pytest.approx(0.0008)


def test_a_zone_with_one_broken_part_is_not_stored_without_it(agency):
    file = geojson(feature("A"), feature("A", BOWTIE), feature("B"))
    assert actions(import_places(agency, file, "zone")) == {"A": "refused", "B": "added"}
    assert Place.objects.get().name == "B"


@pytest.mark.parametrize(
    ("ring", "action", "cause"),
    [
        ([pair[::-1] for pair in square()], "refused", "swapped"),
        (square(84.5), "refused", "wrong sign"),
        (square(-120, 45), "refused", "far from the agency's counties"),
        (square(-87, 37), "skipped", "far from the agency's counties"),
        ([[-84.52, 39.05], [-84.52, 39.07], [-8.45, 39.06]], "refused", "corner is astray"),
        (BOWTIE, "refused", "crosses itself"),
        (square()[:2], "refused", "three or more corners"),
        ([[-84.5, 39], [-84.5, 39.1], [-84.5, 39.2]], "refused", "encloses nothing"),
        ([["west", 39], [None, 39.1], [-84.5, 39.2]], "refused", "pair of numbers"),
        (square() * 200, "refused", "crosses itself thousands"),
    ],
)
def test_a_faulty_shape_is_named_and_the_rest_are_imported(agency, county, ring, action, cause):
    report = import_places(agency, geojson(feature("Good"), feature("Bad", ring)), "zone")
    assert actions(report) == {"Good": "added", "Bad": action}
    assert cause in report.places[1].note


def test_a_ring_that_only_touches_itself_is_fixed(agency):
    shell = square()
    ring = [*shell, [-84.51, 39.055], [-84.515, 39.06], shell[0]]
    import_places(agency, geojson(feature("A", ring)), "zone")
    assert Place.objects.get().shape.area == pytest.approx(0.0004 - 0.0000375)


def test_an_unusual_name_field_is_asked_for_and_the_fields_are_listed(agency):
    with pytest.raises(ValidationError, match="one of: SECTOR"):
        import_places(agency, geojson(feature(None, SECTOR=4.0)), "zone")
    report = import_places(agency, geojson(feature(None, SECTOR=4.0)), "zone", name_field="sector")
    assert actions(report) == {"4": "added"}


def test_the_command_previews_then_imports_and_fails_if_any_is_refused(agency, tmp_path):
    path, out = tmp_path / "zones.json", io.StringIO()
    path.write_bytes(geojson(feature("A")).read())
    arguments = ["import_places", path, "--agency=river", "--kind=zone"]
    call_command(*arguments, "--dry-run", stdout=out)
    assert "1 added" in out.getvalue() and not Place.objects.exists()

    path.write_bytes(geojson(feature("A"), feature("B", BOWTIE)).read())
    with pytest.raises(CommandError, match="refused: 1"):
        call_command(*arguments, stdout=out)
    assert Place.objects.get().name == "A"
