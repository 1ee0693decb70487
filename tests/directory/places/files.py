"""Small GIS files of our own, around an invented town."""

import io
import json
import sqlite3
import struct
import zipfile
from contextlib import closing
from itertools import pairwise

import shapefile
import shapely
from pyproj import CRS, Transformer

KENTUCKY_NORTH_FEET = CRS.from_epsg(2246).to_wkt("WKT1_ESRI")
_to_feet = Transformer.from_crs(4326, 2246, always_xy=True)


def square(west=-84.52, south=39.05, side=0.02):
    east, north = west + side, south + side
    return [[west, south], [west, north], [east, north], [east, south], [west, south]]


def in_feet(ring):
    return [list(_to_feet.transform(*pair)) for pair in ring]


def feature(name, *rings, **fields):
    geometry = {"type": "Polygon", "coordinates": list(rings or [square()])}
    return {"type": "Feature", "properties": {"name": name} | fields, "geometry": geometry}


def geojson(*features, **members):
    return json_file({"type": "FeatureCollection", "features": features} | members)


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    file.seek(0)
    return file


def shapefile_parts(shapes, stem="zones", field="NAME", encoding="utf-8"):
    """`shapes` gives each name's rings, or its point, in degrees; the files are in feet."""
    files = {extension: io.BytesIO() for extension in ("shp", "shx", "dbf")}
    with shapefile.Writer(**files, encoding=encoding) as writer:
        writer.field(field, "C", 40)
        for name, shape in shapes.items():
            if isinstance(shape, tuple):
                writer.point(*in_feet([shape])[0])
            else:
                writer.poly([in_feet(ring) for ring in shape])
            writer.record(name)
    parts = {f"{stem}.{extension}": file.getvalue() for extension, file in files.items()}
    return parts | {f"{stem}.prj": KENTUCKY_NORTH_FEET}


def blob(shape, **options):
    """A GeoPackage's geometry, with an envelope, from a shape or from its well-known binary."""
    if isinstance(shape, shapely.Geometry):
        shape = shapely.to_wkb(shape, **{"flavor": "iso"} | options)
    return b"GP\0\3" + struct.pack("<i4d", 7, 0, 0, 0, 0) + shape


def geopackage(layers, field="NAME", system=("EPSG", 2246, "undefined"), then=""):
    """`layers` gives each table's (name, blob) rows; `then` is SQL that changes the file."""
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as db:
        db.executescript(
            """CREATE TABLE gpkg_contents (table_name);
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
            CREATE TABLE gpkg_spatial_ref_sys
                (srs_id, organization, organization_coordsys_id, definition);"""
        )
        db.execute("INSERT INTO gpkg_spatial_ref_sys VALUES (7, ?, ?, ?)", system)
        for table, rows in layers.items():
            quoted = '"' + table.replace('"', '""') + '"'
            db.execute("INSERT INTO gpkg_geometry_columns VALUES (?, 'shape', 7)", [table])
            db.execute(f"CREATE TABLE {quoted} ({field}, Shape)")
            db.executemany(f"INSERT INTO {quoted} VALUES (?, ?)", rows)
        db.executescript(then)
        return io.BytesIO(db.serialize())


def polygon_in_feet(*rings):
    shell, *holes = map(in_feet, rings or [square()])
    return shapely.Polygon(shell, holes)


def json_file(document):
    return io.BytesIO(json.dumps(document).encode())


def esri(shapes, field="NAME", **members):
    """`shapes` gives each name's geometry, in feet."""
    features = [{"attributes": {field: name}, "geometry": shape} for name, shape in shapes.items()]
    return {"spatialReference": {"wkid": 102679}, "features": features} | members


def topology(objects, *paths):
    """With the paths as its arcs, counted in steps from one corner to the next."""
    grids = [[(round((x + 85) * 1e6), round((y - 39) * 1e6)) for x, y in path] for path in paths]
    arcs = [[(x - a, y - b) for (a, b), (x, y) in pairwise([(0, 0), *grid])] for grid in grids]
    layers = {name: {"type": "GeometryCollection", "geometries": v} for name, v in objects.items()}
    transform = {"scale": [1e-6, 1e-6], "translate": [-85, 39]}
    return json_file({"type": "Topology", "transform": transform, "objects": layers, "arcs": arcs})


def kml_ring(ring):
    positions = "\n".join(f"{x}, {y},0" for x, y in ring)
    return f"<LinearRing><coordinates>{positions}</coordinates></LinearRing>"


KML = f"""<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><name>Zones</name>
<Placemark><name>Peña</name>
<ExtendedData><SchemaData><SimpleData name="SECTOR">7</SimpleData></SchemaData></ExtendedData>
<MultiGeometry><Point><coordinates>-84.51,39.06</coordinates></Point><Polygon>
<outerBoundaryIs>{kml_ring(square())}</outerBoundaryIs>
<innerBoundaryIs>{kml_ring(square(-84.515, 39.055, 0.01))}</innerBoundaryIs>
</Polygon></MultiGeometry></Placemark>
<Placemark><name>Shelter</name><Point><coordinates>-84.5,39.0</coordinates></Point></Placemark>
</Folder></Document></kml>"""

POINTS = """Address,City,ZIP,Latitude,Longitude
111 EAST ELEVENTH ST,Riverton,41011,39.0780,-84.5070
5 MAIN ST,Riverton,41011,39.0800,-84.5100
5 MAIN ST,Fort Hill,41017,39.0200,-84.5600
"""


def text_file(text=POINTS, encoding="utf-8"):
    return io.BytesIO(text.encode(encoding))
