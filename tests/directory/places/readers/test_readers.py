import io
import re
import zipfile

import pyproj
import pytest
import shapely
from django.core.exceptions import ValidationError

from directory.models import Place
from directory.places.boundaries.importing import import_places
from tests.directory.places.files import (
    KENTUCKY_NORTH_FEET,
    KML,
    blob,
    esri,
    feature,
    geojson,
    geopackage,
    in_feet,
    json_file,
    polygon_in_feet,
    shapefile_parts,
    square,
    text_file,
    topology,
    zipped,
)

BOUNDS = pytest.approx((-84.52, 39.05, -84.50, 39.07), abs=1e-6)
HOLED = [square(), square(-84.515, 39.055, 0.01)[::-1]]
IN_FEET = polygon_in_feet(*HOLED)
WITH_Z_AND_M = shapely.from_wkt(re.sub(r"(\d)([,)])", r"\1 5 6\2", IN_FEET.wkt))
RINGS = {"rings": [[[*pair, 5, None] for pair in in_feet(ring)] for ring in HOLED[::-1]]}
OWN_SYSTEM = {"wkid": 999999, "wkt": KENTUCKY_NORTH_FEET}
ARCS = {"type": "Polygon", "arcs": [[0, -2], [2.0]], "properties": {"name": "Peña"}}


def packaged(geometry=None, **options):
    return geopackage({"zones": [("Peña", geometry or blob(IN_FEET))]}, **options)


def only_place(agency, file, **options):
    import_places(agency, file, "zone", **options)
    return Place.objects.get(agency=agency)


@pytest.mark.parametrize(
    "file",
    [
        lambda: text_file(KML),
        lambda: text_file(KML, "utf-16"),
        lambda: text_file(KML, "cp1252"),
        lambda: zipped({"doc.kml": KML, "files/icon.png": b"png"}),
        lambda: geojson(feature("Peña", *HOLED)),
        lambda: text_file(geojson(feature("Peña", *HOLED)).read().decode(), "utf-16"),
        lambda: zipped(shapefile_parts({"Peña": HOLED})),
        lambda: zipped(shapefile_parts({"Peña": [ring[::-1] for ring in HOLED[::-1]]})),
        lambda: zipped(shapefile_parts({"Peña": HOLED}, encoding="cp1252")),
        lambda: zipped(shapefile_parts({"Peña": HOLED}, encoding="cp850") | {"zones.cpg": "850"}),
        lambda: zipped({"doc.kml": "<kml><NetworkLink/></kml>", "layers/zones.kml": KML}),
        lambda: zipped({"zones.kmz": zipped({"doc.kml": KML}).read()}),
        lambda: zipped(shapefile_parts({"Peña": HOLED}) | {"zones.kml": KML, "about.json": "{}"}),
        lambda: zipped({"zones.zip": zipped(shapefile_parts({"Peña": HOLED})).read()}),
        packaged,
        lambda: packaged(blob(shapely.MultiPolygon([IN_FEET]), byte_order=0)),
        lambda: packaged(blob(WITH_Z_AND_M)),
        lambda: packaged(blob(WITH_Z_AND_M, flavor="extended")),
        lambda: packaged(system=("NONE", 100000, KENTUCKY_NORTH_FEET)),
        lambda: zipped({"GIS/County.GPKG": packaged().read()}),
        lambda: json_file(esri({"Peña": RINGS})),
        lambda: json_file(esri({"Peña": RINGS}, spatialReference={"wkid": 2246.0})),
        lambda: json_file(esri({"Peña": RINGS}, spatialReference=OWN_SYSTEM)),
        lambda: json_file(
            esri({"Peña": RINGS | {"spatialReference": OWN_SYSTEM}}, spatialReference=None)
        ),
        lambda: json_file({"layers": [{"featureSet": esri({"Peña": RINGS})}]}),
        lambda: zipped({"zones.json": json_file(esri({"Peña": RINGS})).read()}),
        lambda: topology({"zones": [ARCS]}, square()[:3], square()[:1:-1], HOLED[1]),
        lambda: text_file(f'Name,WKT\nPeña,"{shapely.Polygon(HOLED[0], HOLED[1:])}"'),
    ],
)
def test_every_format_gives_the_same_place_with_its_hole(agency, file):
    place = only_place(agency, file())
    assert (place.name, place.shape.bounds) == ("Peña", BOUNDS)
    assert place.shape.area == pytest.approx(0.0003, rel=1e-3)


def test_state_plane_feet_land_where_the_projection_is_defined_to_begin(agency):
    # Kentucky North puts 37°30′N 84°15′W at 500,000 m east, which is 1,640,416.667 US feet.
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2246"}}
    place = only_place(agency, geojson(feature("A", square(1640416.667, 0, 100)), crs=crs))
    assert place.shape.bounds[:2] == pytest.approx((-84.25, 37.5), abs=2e-5)


def test_a_zip_from_a_mac_with_folders_and_capitals_reads_like_a_clean_one(agency):
    parts = shapefile_parts({"A": [square()]}, stem="GIS/2026/Zones")
    members = {name[:-3] + name[-3:].upper(): data for name, data in parts.items()}
    members["__MACOSX/GIS/2026/._Zones.SHP"] = b"junk"
    assert only_place(agency, zipped(members)).shape.bounds == BOUNDS


def test_a_missing_prj_is_named_until_the_admin_gives_a_code(agency):
    parts = shapefile_parts({"A": [square()]})
    del parts["zones.prj"], parts["zones.shx"]
    with pytest.raises(ValidationError, match=r"lacks zones\.prj"):
        only_place(agency, zipped(parts))
    assert only_place(agency, zipped(parts), crs="2246").shape.bounds == BOUNDS


def test_a_deleted_record_does_not_shift_names_onto_other_shapes(agency):
    parts = shapefile_parts({"Gone": [square(-84.6)], "Kept": [square()]})
    parts["zones.dbf"] = parts["zones.dbf"].replace(b" Gone", b"*Gone")
    place = only_place(agency, zipped(parts))
    assert (place.name, place.shape.bounds) == ("Kept", BOUNDS)


def test_one_of_several_layers_must_be_chosen(agency):
    parts = shapefile_parts({"A": [square()]}) | shapefile_parts({"B": [square()]}, "cities")
    with pytest.raises(ValidationError, match=r"cities\.shp, zones\.shp"):
        only_place(agency, zipped(parts))
    assert only_place(agency, zipped(parts), layer="Cities").name == "B"


def test_a_kml_name_can_come_from_its_extended_data(agency):
    assert only_place(agency, text_file(KML), name_field="sector").name == "7"


def test_projection_switches_the_network_off_whatever_the_environment_said(agency):
    pyproj.network.set_network_enabled(True)
    only_place(agency, geojson(feature("A")), crs="EPSG:4326")
    assert not pyproj.network.is_network_enabled()


def damaged(name, change):
    parts = shapefile_parts({"A": [square()], "B": [square(-84.6)]})
    return zipped(parts | {name: change(parts.get(name))})


def bzipped():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("doc.kml", KML)
    return file


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (lambda: text_file(""), "empty"),
        (lambda: io.BytesIO(KML.encode().replace(b"Zones", b"\xe9")), "partly UTF-8"),
        (lambda: io.BytesIO(b'{"a": "\xc3\xb1 \xe9"}'), "partly UTF-8"),
        (lambda: text_file("name,notes"), "not GeoJSON, KML"),
        (lambda: text_file('{"type": "FeatureCollection", "features": [{'), "line 1"),
        (lambda: text_file('{"a":' * 100_000), "cannot be read as JSON"),
        (lambda: text_file('{"spatialReference": {}}'), "Esri JSON"),
        (lambda: json_file({"error": {"message": "Token Required"}}), "error: Token Required"),
        (lambda: json_file(esri({"A": RINGS}, exceededTransferLimit=True)), "export short"),
        (lambda: json_file(esri({"A": RINGS}, transform={"scale": [1, 1]})), "for drawing"),
        (lambda: json_file(esri({"A": RINGS}, spatialReference={"wkid": 1})), "EPSG code"),
        (lambda: json_file(esri({"A": RINGS | {"spatialReference": {"wkid": 4326}}})), "mixes"),
        (lambda: topology({}), "no objects"),
        (lambda: packaged(system=("NONE", 1, "undefined")), "EPSG code"),
        (lambda: zipped({"a.gpkg": packaged().read(), "a.gpkg-wal": "edits"}), "while open"),
        (lambda: zipped({"County.gdb/a00000001.gdbtable": "x"}), "file geodatabase"),
        (lambda: zipped({"a.zip": zipped({"b.zip": "x"}).read()}), "too many times"),
        (lambda: zipped({"a.kmz": zipped({"doc.kml": b" " * 17_000_000}).read()}), "unpacks to"),
        (lambda: geojson(feature("A"), exceededTransferLimit=True), "cut this export short"),
        (lambda: geojson(feature("A"), crs={"properties": {"name": "EPSG:999999"}}), "not a known"),
        (lambda: geojson(feature("A", in_feet(square()))), "not degrees"),
        (lambda: text_file("<kml><NetworkLink/></kml>"), "NetworkLink"),
        (lambda: text_file('<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>'), "DOCTYPE"),
        (lambda: io.BytesIO(shapefile_parts({"A": [square()]})["zones.shp"]), "Zip it with"),
        (lambda: io.BytesIO(zipped({"doc.kml": KML}).read()[:-30]), "cut short"),
        (lambda: zipped({"notes.txt": "x"}), "no shapefile"),
        (lambda: zipped({"doc.kml": b" " * 17_000_000}), "unpacks to 16 MB"),
        (bzipped, "not compressed with Deflate"),
        (lambda: damaged("zones.shp", lambda data: data[:-40]), "damaged"),
        (lambda: damaged("zones.dbf", lambda data: data[:-30]), "damaged"),
        (lambda: damaged("zones.dbf", lambda data: data[:4] + b"\1" + data[5:]), "different num"),
        (lambda: damaged("zones.prj", lambda _: "feet"), r"zones\.prj names no"),
        (lambda: damaged("zones.cpg", lambda _: "klingon"), "unknown encoding"),
    ],
)
@pytest.mark.filterwarnings("ignore:Declared file size")
def test_a_bad_file_is_refused_by_its_cause_and_changes_nothing(agency, file, cause):
    with pytest.raises(ValidationError, match=cause):
        import_places(agency, file(), "zone")
    assert not Place.objects.exists()


def test_a_file_over_the_limit_is_refused_unread(agency, tmp_path):
    with (tmp_path / "huge.zip").open("w+b") as file:
        file.truncate(201 * 2**20)
        with pytest.raises(ValidationError, match="at most 200 MB"):
            import_places(agency, file, "zone")
