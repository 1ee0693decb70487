"""What the readers yield, before an import makes anything of it."""

import io
import math
import struct

import pytest
import shapefile
import shapely
from django.core.exceptions import ValidationError

from directory.places.readers import read_layer
from directory.places.readers.shapes import holds_areas
from tests.directory.places.files import (
    KML,
    blob,
    esri,
    feature,
    geojson,
    geopackage,
    json_file,
    polygon_in_feet,
    shapefile_parts,
    square,
    text_file,
    topology,
    zipped,
)

AREA, POINT = blob(polygon_in_feet()), blob(shapely.Point(1, 2))
PATHS = [[[-84.5, 39.0], [-84.5, 39.25]], [[-84.25, 39.0], [-84.0, 39.5]]]


def names(file, layer=""):
    features = read_layer(file, "", layer, holds_areas).features
    return [each.fields.get("NAME") or each.fields["name"] for each in features]


def arcs(name, *indexes, kind="Polygon"):
    return {"type": kind, "arcs": [list(indexes)], "properties": {"name": name}}


def county_package():
    return geopackage({"zones": [("A", AREA)], "cities": [("B", AREA)], "sirens": [("C", POINT)]})


def two_feature_sets():
    rings = {"rings": [square()]}
    layers = [
        {"layerDefinition": {"name": layer}, "featureSet": esri({name: rings})}
        for layer, name in (("zones", "A"), ("cities", "B"))
    ]
    return json_file({"featureCollection": {"layers": layers}})


@pytest.mark.parametrize(
    "file",
    [
        county_package,
        two_feature_sets,
        lambda: topology({"zones": [arcs("A", 0)], "cities": [arcs("B", 0)]}, square()),
        lambda: zipped({"cities.gpkg": county_package().read()}),
        lambda: zipped({"county.gpkg": county_package().read(), "broken.geojson": "{"}),
        lambda: zipped({"zones.kml": KML, "cities.geojson": geojson(feature("B")).read()}),
    ],
)
def test_two_layers_that_fit_are_listed_and_never_guessed_between(file):
    with pytest.raises(ValidationError, match=r"Say which layer.*cities"):
        names(file())
    with pytest.raises(ValidationError, match=r"no layer “roads”.*cities"):
        names(file(), "roads")
    assert names(file(), "Cities") == ["B"]


def test_the_only_layer_that_fits_is_read_and_the_others_are_named():
    file = geopackage({"sirens": [("C", POINT)], "draft": [], 'a"; --': [("A", AREA)]})
    layer = read_layer(file, fits=holds_areas)
    assert [each.fields["NAME"] for each in layer.features] == ["A"]
    assert layer.notes == ['Only the layer “a"; --” was read, not: sirens, draft.']


def test_a_layer_that_cannot_be_read_is_not_passed_over_for_another():
    parts = shapefile_parts({"A": [square()]}) | shapefile_parts({"B": [square()]}, "cities")
    del parts["zones.prj"]
    with pytest.raises(ValidationError, match="Say which layer"):
        names(zipped(parts))


def test_a_kml_folder_can_be_read_alone():
    other = "<Folder><name>Cities</name><Placemark><name>B</name></Placemark></Folder>"
    text = KML.replace("</Document>", f"{other}</Document>")
    assert names(text_file(text)) == ["Peña", "Shelter", "B"]
    assert names(zipped({"doc.kml": text}), "cities") == ["B"]
    with pytest.raises(ValidationError, match="holds: Zones, Cities"):
        names(text_file(text), "roads")


def shapefile_of_lines():
    files = {extension: io.BytesIO() for extension in ("shp", "shx", "dbf")}
    with shapefile.Writer(**files) as writer:
        writer.field("NAME", "C")
        writer.linez([[[*pair, 5, 6] for pair in path] for path in PATHS])
        writer.record("A")
    return zipped({f"roads.{extension}": file.getvalue() for extension, file in files.items()})


def kml_of_lines():
    texts = (" ".join(f"{x},{y},0" for x, y in path) for path in PATHS)
    lines = "".join(f"<LineString><coordinates>{text}</coordinates></LineString>" for text in texts)
    return text_file(f"<kml><Placemark><MultiGeometry>{lines}</MultiGeometry></Placemark></kml>")


@pytest.mark.parametrize(
    "file",
    [
        shapefile_of_lines,
        kml_of_lines,
        lambda: geopackage({"roads": [("A", blob(shapely.MultiLineString(PATHS)))]}),
        lambda: json_file(esri({"A": {"paths": PATHS}})),
        lambda: topology(
            {"roads": [{"type": "MultiLineString", "arcs": [[0], [-2]]}]}, PATHS[0], PATHS[1][::-1]
        ),
    ],
)
def test_lines_pass_through_with_their_direction(file):
    [road] = read_layer(file(), "4326").features
    assert shapely.geometry.shape(road.geometry).equals_exact(shapely.MultiLineString(PATHS), 1e-9)


def wkb(kind, *parts):
    packed = (part if isinstance(part, bytes) else struct.pack("<2d", *part) for part in parts)
    return struct.pack("<BII", 1, kind, len(parts)) + b"".join(packed)


def curved(*parts):
    return geopackage({"rings": [("A", blob(wkb(12, wkb(10, wkb(9, *parts)))))]})


def curve_ring(*steps):
    return json_file(esri({"A": {"curveRings": [[[1, 0], *steps]]}}))


@pytest.mark.parametrize(
    ("file", "area", "north"),
    [
        (lambda: curved(wkb(8, (1, 0), (-1, 0), (1, 0))), math.pi, 1),
        (lambda: curved(wkb(8, (1, 0), (0, 1), (-1, 0)), wkb(2, (-1, 0), (1, 0))), math.pi / 2, 1),
        (lambda: curve_ring({"c": [[-1, 0], [0, -1]]}, [1, 0]), math.pi / 2, 0),
        (lambda: curve_ring({"a": [[0, 1], [0, 0], 0, 1]}, [0, 0], [1, 0]), 3 * math.pi / 4, 1),
        (lambda: curve_ring({"a": [[1, 0], [0, 0], 0, 1]}), math.pi, 1),
        (lambda: curve_ring({"b": [[0, 0], [1, 1], [0, 1]]}, [1, 0]), 0.6, 0.75),
    ],
)
def test_a_true_curve_keeps_its_bulge(file, area, north):
    [one] = read_layer(file()).features
    ring = one.geometry["coordinates"][0]
    shape = shapely.Polygon(ring if one.geometry["type"] == "Rings" else ring[0])
    assert (shape.area, shape.bounds[3]) == pytest.approx((area, north), abs=1e-3)


def beside_a_good_row(bad):
    return geopackage({"zones": [("Bad", bad), ("Good", AREA)]})


def shapefile_with_a_bad_record(without=""):
    parts = shapefile_parts({"Bad": [square()], "Good": [square()]})
    parts["zones.shp"] = parts["zones.shp"][:108] + b"\x63" + parts["zones.shp"][109:]
    return zipped({name: data for name, data in parts.items() if name != without})


@pytest.mark.parametrize(
    "file",
    [
        lambda: beside_a_good_row(AREA[:-9]),
        lambda: beside_a_good_row("POLYGON"),
        lambda: beside_a_good_row(7),
        lambda: beside_a_good_row(blob(struct.pack("<BII", 1, 3, 2**32 - 1))),
        lambda: beside_a_good_row(blob(struct.pack("<BII", 1, 7, 1) * 100_000)),
        shapefile_with_a_bad_record,
        lambda: shapefile_with_a_bad_record(without="zones.shx"),
        lambda: json_file(esri({"Bad": {"curveRings": [[{}]]}, "Good": {"rings": [square()]}})),
        lambda: topology({"zones": [arcs("Bad", 9), arcs("Good", 0)]}, square()),
        lambda: topology({"zones": [arcs("Bad", *[0] * 5000), arcs("Good", 0)]}, square() * 100),
        lambda: text_file(KML.replace("-84.52, 39.05", "west", 1)),
        lambda: text_file('name,wkt\nBad,POLYGON ((\nGood,"POINT (1 2)"'),
    ],
)
def test_a_damaged_shape_costs_only_its_own_feature(file):
    bad, good = read_layer(file()).features
    assert bad.fault and bad.geometry is None and bad.fields
    assert good.geometry and not good.fault
