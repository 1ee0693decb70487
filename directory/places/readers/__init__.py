"""GIS files, told apart by their content and not by their names."""

from typing import IO

from django.core.exceptions import ValidationError

from directory.places.readers.archive import Archive
from directory.places.readers.features import MAX_DOCUMENT_BYTES, MAX_FILE_BYTES, Layer, check_size
from directory.places.readers.geojson import read_geojson
from directory.places.readers.kml import read_kml
from directory.places.readers.projection import crs_named
from directory.places.readers.shapefiles import read_shapefile

SHP_MAGIC = b"\x00\x00\x27\x0a"
FORMATS = "GeoJSON, KML, KMZ or a zipped shapefile"


def _opening(file: IO[bytes]) -> bytes:
    file.seek(0)
    head = file.read(4096)
    file.seek(0)
    if head.startswith(SHP_MAGIC):
        return SHP_MAGIC
    return head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")[:4]


def is_gis_file(file: IO[bytes]) -> bool:
    """False for spreadsheets, though some of those are zip files too."""
    opening = _opening(file)
    if opening == b"PK\x03\x04":
        spreadsheet = Archive(file).is_spreadsheet()
        file.seek(0)
        return not spreadsheet
    return opening.startswith((b"{", b"<", SHP_MAGIC))


def read_layer(file: IO[bytes], crs: str = "", layer: str = "") -> Layer:
    """`crs` overrides what the file says; `layer` picks among several in a zip."""
    check_size(file, MAX_FILE_BYTES)
    given, opening = crs_named(crs), _opening(file)
    if opening == SHP_MAGIC:
        raise ValidationError("A .shp file is not enough. Zip it with its .dbf and .prj files.")
    if opening == b"PK\x03\x04":
        archive = Archive(file)
        name = archive.choose_layer(layer)
        if name.lower().endswith(".shp"):
            return read_shapefile(archive, name, given)
        file = archive.open(name)
        opening = _opening(file)
    if not opening.startswith((b"{", b"<")):
        raise ValidationError(f"The file is not {FORMATS}.")
    check_size(file, MAX_DOCUMENT_BYTES)
    reader = read_geojson if opening.startswith(b"{") else read_kml
    return reader(file.read(), given)
