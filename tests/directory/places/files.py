"""Small GIS files of our own, around an invented town."""

import io
import json
import zipfile

import shapefile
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
    document = {"type": "FeatureCollection", "features": features} | members
    return io.BytesIO(json.dumps(document).encode())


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
