"""Flaws are drawn in meters, in and around a zone that is a kilometer square."""

import math

import numpy as np
import pytest
import shapely
from django.core.exceptions import ValidationError

from directory.formats.geometry import METERS_PER_DEGREE
from directory.models import Place
from directory.places.boundaries import importing, outlines
from directory.places.boundaries.importing import import_places
from tests.directory.places.files import feature, geojson

SCALE = np.array([math.cos(math.radians(39)), 1]) * METERS_PER_DEGREE


def ring(*corners):
    return (np.array([*corners, corners[0]]) / SCALE + (-84.6, 39)).tolist()


def box(x, y, side):
    return ring((x, y), (x, y + side), (x + side, y + side), (x + side, y))


def bow_tie(x, y, width, height):
    return ring((x, y), (x + width, y + height), (x + width, y), (x, y + 2 * height))


ZONE = box(0, 0, 1000)


def shaped(kind, coordinates):
    return feature("A") | {"geometry": {"type": kind, "coordinates": coordinates}}


WAYS = {
    "part": lambda flaw: [shaped("MultiPolygon", [[ZONE], [flaw]])],
    "hole": lambda flaw: [feature("A", ZONE, flaw)],
    "ring": lambda flaw: [shaped("Rings", [flaw, ZONE])],
    "feature": lambda flaw: [feature("A", flaw), feature("A", ZONE)],
}


def outcome(agency, *features):
    report = import_places(agency, geojson(*features, feature("Other")), "zone", dry_run=True)
    return report.places[0]


def hectares(shape):
    return shape.area * SCALE.prod() / 10_000


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    "flaw",
    [
        bow_tie(500, 500, 3, 2),
        bow_tie(100, 500, 800, 1),
        ring((500, 500), (503, 500), (501, 500)),
        ring((100, 500), (900, 500)),
        ring((500, 500)),
    ],
)
def test_a_sliver_is_mended_with_a_note(agency, way, flaw):
    place = outcome(agency, *WAYS[way](flaw))
    assert place.action == "added" and "Mended: " in place.note
    assert hectares(place.shape) == pytest.approx(100, abs=0.1)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("flaw", [bow_tie(400, 400, 100, 50), ring((0, 0), (900, 900))[:2]])
def test_a_flaw_that_could_hold_a_home_refuses_the_place(agency, way, flaw):
    assert outcome(agency, *WAYS[way](flaw)).action == "refused"


@pytest.mark.parametrize(("loop", "action"), [(4, "added"), (40, "refused")])
def test_a_small_zone_with_a_loop_at_its_corner(agency, loop, action):
    corners = (0, 0), (0, 100), (100 + loop, 100), (100, 100 + loop), (100, 0)
    place = outcome(agency, feature("A", ring(*corners)))
    assert place.action == action and "near 39.00090, -84.59884" in place.note


@pytest.mark.parametrize("kind", ["Polygon", "Rings"])
def test_a_hole_that_pokes_through_the_edge_by_a_sliver_is_still_a_hole(agency, kind):
    place = outcome(agency, shaped(kind, [ZONE, box(502, 200, 500)]))
    assert "a hole that crossed" in place.note
    assert hectares(place.shape) == pytest.approx(75.1, abs=0.01)


def test_an_outline_traced_twice_is_one_outline(agency):
    assert hectares(outcome(agency, feature("A", ZONE * 2)).shape) == pytest.approx(100, abs=0.01)


@pytest.mark.parametrize("kind", ["polygon", "MultiPatch", 5])
def test_a_part_of_an_unknown_kind_is_not_dropped_from_its_place(agency, kind):
    assert "kind of shape" in outcome(agency, feature("A"), shaped(kind, [ZONE])).note


def test_a_hole_far_outside_may_be_a_part_and_is_refused(agency):
    assert "lies outside" in outcome(agency, feature("A", ZONE, box(2000, 0, 100))).note


@pytest.mark.parametrize(
    ("rings", "area"),
    [
        ([box(400, 400, 100), ZONE, box(200, 200, 500)], 76),
        ([ZONE, ZONE[::-1]], 100),
        ([ZONE, box(1, 1, 998)], 100),
        ([ZONE, box(500, 500, 1000)], 175),
    ],
    ids=["an island in a lake", "twice", "nearly twice", "overlapping"],
)
def test_rings_in_any_order_leave_out_only_true_holes(agency, rings, area):
    assert hectares(outcome(agency, shaped("Rings", rings)).shape) == pytest.approx(area, abs=0.01)


@pytest.mark.parametrize("nothing", [None, {"type": "Polygon", "coordinates": []}])
def test_a_feature_with_no_shape_costs_only_itself(agency, nothing):
    named, nameless = (feature(name) | {"geometry": nothing} for name in ("A", ""))
    place = outcome(agency, named, feature("A"))
    assert place.action == "added" and "feature 1, which has no area" in place.note
    assert outcome(agency, named).action == "refused"
    assert import_places(agency, geojson(nameless, feature("B")), "zone").counts["refused"] == 0


def test_a_part_deep_in_a_collection_is_kept(agency):
    near, far = (feature("A", part)["geometry"] for part in (ZONE, box(2000, 0, 100)))
    inner = {"type": "GeometryCollection", "geometries": [far]}
    whole = feature("A") | {"geometry": inner | {"geometries": [near, inner]}}
    assert hectares(outcome(agency, whole).shape) == pytest.approx(101, abs=0.01)


def shore(vertices):
    angles = np.linspace(0, math.tau, vertices, endpoint=False)
    radii = 8000 + 500 * np.sin(40 * angles) + 20 * np.sin(1500 * angles)
    return ring(*np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]))


@pytest.mark.slow
def test_a_zone_of_200000_vertices_keeps_its_edge_within_two_meters(agency):
    corners = shore(200_000)
    [place] = import_places(agency, geojson(feature("A", corners)), "zone").places
    assert "Thinned from 200,001" in place.note
    edge = shapely.transform(Place.objects.get().shape.exterior, lambda xy: xy * SCALE)
    shapely.prepare(edge)
    assert shapely.dwithin(edge, shapely.points(np.array(corners[::7]) * SCALE), 2.02).all()
    assert import_places(agency, geojson(feature("A", corners)), "zone").counts["unchanged"] == 1


def test_the_limits_on_vertices_are_stated(agency, monkeypatch):
    monkeypatch.setattr(outlines, "THIN_ABOVE", 100)
    monkeypatch.setattr(outlines, "MAX_VERTICES", 200)
    assert "at most 200 vertices" in outcome(agency, feature("A", shore(1000))).note
    monkeypatch.setattr(importing, "MAX_FILE_VERTICES", 900)
    with pytest.raises(ValidationError, match="at most 900 vertices"):
        outcome(agency, feature("A", shore(1000)))
