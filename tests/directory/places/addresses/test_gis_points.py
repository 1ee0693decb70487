"""Address points from GIS files, and parcels in their place."""

import pytest
import shapely
from django.core.exceptions import ValidationError

from directory.places.addresses.importing import import_address_points
from directory.places.addresses.matching import locate
from directory.places.addresses.rows import read_address_rows
from tests.directory.places.files import (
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

ADDRESS, SPOT = "12 ORCHARD LN", (-84.51, 39.06)
X, Y = in_feet([SPOT])[0]
POINT = blob(shapely.Point(X, Y, 500))
ROAD = blob(shapely.LineString([(X, Y), (X + 50, Y)]))
LOT = square(-84.5101, 39.0599, 0.0002)
TOPO_POINT = {"type": "Point", "coordinates": [490_000, 60_000], "properties": {"ADDR": ADDRESS}}
TABLE = f"address,lat,lon\n{ADDRESS},39.06,-84.51"
WEB_ROWS = [f"<tr><td>{row.replace(',', '</td><td>')}</td></tr>" for row in TABLE.splitlines()]
KML = f"""<kml><Placemark><name>1</name><description><![CDATA[<table>
<tr><td>FID</td><td>0</td></tr><tr bgcolor="#D4E4F3">\n<td>FULLADDR</td>\n<td>{ADDRESS}</td>\n</tr>
</table>]]></description><Point><coordinates>-84.51,39.06,0</coordinates></Point></Placemark></kml>"""


def packaged(shape, **others):
    return geopackage({"sites": [(ADDRESS, shape)]} | others, "FULLADDR")


@pytest.mark.parametrize(
    "file",
    [
        lambda: packaged(POINT),
        lambda: packaged(blob(shapely.MultiPoint([(X, Y), (X + 9, Y)]))),
        lambda: zipped({"county.gpkg": packaged(POINT, roads=[("ORCHARD LN", ROAD)]).read()}),
        lambda: json_file(esri({ADDRESS: {"x": X, "y": Y, "z": 500}}, "FULLADDR")),
        lambda: topology({"sites": [TOPO_POINT]}),
        lambda: text_file(KML),
        lambda: zipped({"points.csv": TABLE, "about.json": '{"title": "Points"}'}),
        lambda: zipped({"points.csv": TABLE, "help.zip": zipped({"a.pdf": "x"}).read()}),
        lambda: text_file(f"<html><table>{''.join(WEB_ROWS)}</table></html>"),
        lambda: text_file(f"the_geom,address\nPOINT (-84.51 39.06),{ADDRESS}"),
        lambda: packaged(blob(polygon_in_feet(LOT))),
        lambda: json_file(esri({ADDRESS: {"rings": [in_feet(LOT)]}}, "PROP_ADDR")),
        lambda: zipped(shapefile_parts({ADDRESS: [LOT]}, field="SITUS")),
        lambda: zipped(shapefile_parts({ADDRESS: [LOT]}, field="LOCATION")),
    ],
)
def test_every_format_gives_the_same_point(agency, file):
    assert import_address_points(agency, file()).points == 1
    assert locate(agency, ADDRESS) == pytest.approx(SPOT[::-1], abs=1e-6)


def test_points_and_parcels_in_one_file_must_be_chosen_between(agency):
    parcels = [("1 OTHER ST", blob(polygon_in_feet(LOT)))]
    with pytest.raises(ValidationError, match="sites, parcels"):
        import_address_points(agency, packaged(POINT, parcels=parcels))
    import_address_points(agency, packaged(POINT, parcels=parcels), layer="parcels")
    assert locate(agency, "1 Other St") and not locate(agency, ADDRESS)


def test_each_bad_feature_is_named_with_its_cause(agency):
    shapes = [None, ROAD, POINT[:-9], blob(shapely.Point()), POINT]
    rows = [(f"{number} A ST", shape) for number, shape in enumerate(shapes, 1)]
    report = import_address_points(agency, geopackage({"sites": rows}, "FULLADDR"))
    causes = ["Feature 1: It has no point", "a line", "damaged", "Feature 4: It has no point"]
    assert all(cause in line for cause, line in zip(causes, report.problems, strict=True))
    assert report.points == 1


HORSESHOE = [[0, 0], [9, 0], [9, 9], [7, 9], [7, 2], [2, 2], [2, 9], [0, 9], [0, 0]]
FRAME = [square(0, 0, 9), square(1, 1, 7)]


@pytest.mark.parametrize(
    ("kind", "coordinates", "ground"),
    [
        ("Polygon", [HORSESHOE], shapely.Polygon(HORSESHOE)),
        ("Polygon", FRAME, shapely.Polygon(FRAME[0], FRAME[1:])),
        ("Rings", FRAME[::-1], shapely.Polygon(FRAME[0], FRAME[1:])),
        ("MultiPolygon", [[square(0, 0, 1)], [square(8, 8, 2)]], shapely.box(8, 8, 10, 10)),
        ("Polygon", [[[0, 0], [9, 3], [9, 0], [0, 9]]], shapely.Polygon([[0, 0], [6, 2], [0, 9]])),
    ],
)
def test_a_parcels_point_lies_on_its_own_ground(kind, coordinates, ground):
    parcel = feature("", SITEADDR=ADDRESS) | {
        "geometry": {"type": kind, "coordinates": coordinates}
    }
    table = read_address_rows(geojson(parcel), "", "", {})
    [row] = table.rows
    assert ground.contains(shapely.Point(row.x, row.y))
    assert "read as parcels" in table.notes[0]


@pytest.mark.parametrize(
    ("headings", "given", "used"),
    [
        ("SITEADDR ZIP", {}, "SITEADDR ZIP"),
        ("ADDRESS CITY STATE ZIP PROP_ADDR", {}, "PROP_ADDR"),
        ("ADDRESS CITY ZIP SITUS_ADDR SITUS_CITY", {}, "SITUS_ADDR SITUS_CITY"),
        ("OWN_ADDR1 OWN_CITY PHY_ADDR1 PHY_CITY PHY_ZIPCD", {}, "PHY_ADDR1 PHY_CITY PHY_ZIPCD"),
        ("SITE_ADDR CITY MAIL_ADDR MAIL_CITY", {}, "SITE_ADDR CITY"),
        ("SITE_ADDR MAIL_ADDR CITY", {}, "SITE_ADDR"),
        ("PARCEL_NUM SITUS_NUM SITUS_ST ADDRESS", {}, "SITUS_NUM SITUS_ST"),
        ("PARCEL_NUM ADDRESS CITY", {}, "ADDRESS CITY"),
        ("ADDRESS CITY SITE_ADDR", {"address": "address", "city": "city"}, "ADDRESS CITY"),
    ],
)
def test_a_parcel_is_not_given_its_owners_mailing_address(headings, given, used):
    file = geojson(feature("", **dict.fromkeys(headings.split(), "x")))
    assert list(read_address_rows(file, "", "", given).columns.values()) == used.split()


def test_numbers_lose_the_format_that_a_spreadsheet_gave_them():
    text = 'number,street,unit,zip,lat,lon\n"5,409.00",A St,2.0,41901.0,39,-84\n7,A St,2.10,,39,-84'
    first, second = (row.cells for row in read_address_rows(text_file(text), "", "", {}).rows)
    assert (first["number"], first["unit"], first["postal_code"]) == ("5409", "2", "41901")
    assert second["unit"] == "2.10"


def test_the_preview_spells_a_street_as_its_signs_do(agency):
    report = import_address_points(agency, text_file("address,lat,lon\n3 Cove Rd,39.06,-84.51"))
    assert report.examples == ["3 COVE RD at 39.06000, -84.51000"]
