"""GIS files, told apart by their content and not by their names."""

import re
from contextlib import suppress
from functools import partial
from typing import IO

from django.core.exceptions import ValidationError
from pyproj import CRS

from directory.base.errors import describe
from directory.places.readers.archive import GisArchive, aliases
from directory.places.readers.esri import esri_layers
from directory.places.readers.features import (
    MAX_DOCUMENT_BYTES,
    MAX_FILE_BYTES,
    Layer,
    check_size,
    field_key,
)
from directory.places.readers.geojson import load_json, read_geojson
from directory.places.readers.geopackage import geopackage_layers
from directory.places.readers.kml import read_kml
from directory.places.readers.layers import Fits, Source, choose_layer
from directory.places.readers.projection import crs_named
from directory.places.readers.shapefiles import read_shapefile
from directory.places.readers.tables import SHAPE_HEADINGS, table_layer
from directory.places.readers.topojson import topojson_layers
from directory.spreadsheets.files.tables import read_table

SHP_MAGIC = b"\x00\x00\x27\x0a"
_ZIP_MAGIC = b"PK\x03\x04"
_SQLITE_MAGIC = b"SQLite format 3\x00"
# Report writers save a web page or XML and call it .xls.
_MARKUP_TABLE = re.compile(rb"(?i)<(?:html|table|(?:ss:)?workbook|office:document)\b")
_KML = re.compile(rb"<(?:\w+:)?(?:kml|Placemark)\b")
FORMATS = "GeoJSON, KML, KMZ, GeoPackage, TopoJSON, Esri JSON or a zipped shapefile"


def _opening(file: IO[bytes]) -> bytes:
    """The format's magic number, or else the first character of any text but a table."""
    file.seek(0)
    head = file.read(4096)
    file.seek(0)
    for magic in (SHP_MAGIC, _ZIP_MAGIC, _SQLITE_MAGIC):
        if head.startswith(magic):
            return magic
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    is_table = text.startswith(b"<") and _MARKUP_TABLE.search(text) and not _KML.search(text)
    return b"" if is_table else text[:1]


def is_gis_file(file: IO[bytes]) -> bool:
    """False for spreadsheets, though some are zip files, and for a zip with no GIS file in it."""
    opening = _opening(file)
    if opening != _ZIP_MAGIC:
        return opening in (b"{", b"<", SHP_MAGIC, _SQLITE_MAGIC)
    archive = GisArchive(file)
    found = not archive.is_spreadsheet() and (archive.gis_files() or archive.holds_geodatabase())
    file.seek(0)
    return bool(found)


def read_layer(file: IO[bytes], crs: str = "", layer: str = "", fits: Fits | None = None) -> Layer:
    """`crs` overrides what the file says. Among several layers `layer` picks, or else `fits`."""
    check_size(file, MAX_FILE_BYTES)
    given, wanted = crs_named(crs), layer.strip()
    if not is_gis_file(file):
        return _read_table(file, given, wanted)
    if _opening(file) == b"<":
        return read_kml(_document(file), given, wanted)
    if _opening(file) != _ZIP_MAGIC:
        return choose_layer(_layers(file, given), wanted, fits)
    archive = GisArchive(file)
    match archive.gis_files():
        case [name] if name.lower().endswith(".kml") and wanted.lower() not in aliases(name):
            return read_kml(_document(archive.open(name)), given, wanted)
    return choose_layer(_zipped_layers(archive, given, wanted, fits), wanted, fits)


def _read_table(file: IO[bytes], crs: CRS | None, sheet: str) -> Layer:
    try:
        table = read_table(file, lambda cell: field_key(cell) in SHAPE_HEADINGS, sheet=sheet)
    except ValidationError as error:
        problem = f"Nor can it be read as a table: {describe(error)}"
    else:
        if layer := table_layer(table, crs):
            return layer
        problem = "A table needs its shapes in a column named WKT."
    if _opening(file) == _ZIP_MAGIC and not GisArchive(file).is_spreadsheet():
        raise ValidationError(f"The zip file holds no shapefile or other GIS file. {problem}")
    raise ValidationError(f"The file is not {FORMATS}. {problem}")


def _document(file: IO[bytes]) -> bytes:
    check_size(file, MAX_DOCUMENT_BYTES)
    return file.read()


def _layers(file: IO[bytes], crs: CRS | None) -> list[Source]:
    opening = _opening(file)
    if opening == SHP_MAGIC:
        raise ValidationError("A .shp file is not enough. Zip it with its .dbf and .prj files.")
    if opening == _SQLITE_MAGIC:
        return geopackage_layers(file, crs)
    if opening == b"<":
        return [Source((), partial(read_kml, _document(file), crs))]
    if opening != b"{":
        raise ValidationError(f"The file is not {FORMATS}.")
    document = load_json(_document(file))
    if document.get("type") == "Topology":
        return topojson_layers(document, crs)
    return esri_layers(document, crs) or [Source((), partial(read_geojson, document, crs))]


def _zipped_layers(
    archive: GisArchive, crs: CRS | None, wanted: str, fits: Fits | None
) -> list[Source]:
    names = archive.gis_files(wanted)
    if not names and archive.holds_geodatabase():
        raise ValidationError(
            "This is a file geodatabase (.gdb). Export the layer as a GeoPackage or a shapefile."
        )
    if not names:
        raise ValidationError("A KMZ file within the zip file holds no KML.")

    def within(name: str) -> list[Source]:
        layers = _member_layers(archive, name, crs, fits)
        return [Source((name, *path), read) for path, read in layers]

    def whole(name: str) -> Layer:
        return choose_layer(within(name), "", fits)

    if len(names) == 1:
        return within(names[0])
    # Only a GeoPackage lists its layers cheaply. The others wait, so that one is held at a time.
    sources = []
    for name in names:
        layers = [Source((name,), partial(whole, name))]
        if name.lower().endswith(".gpkg"):
            with suppress(ValidationError):  # Reading it raises this again.
                layers = within(name)
        sources += layers
    return sources


def _member_layers(
    archive: GisArchive, name: str, crs: CRS | None, fits: Fits | None
) -> list[Source]:
    if name.lower().endswith(".shp"):
        return [Source((), partial(read_shapefile, archive, name, crs))]
    if name.lower().endswith((".zip", ".kmz")):
        return _zipped_layers(archive.open_zip(name), crs, "", fits)
    if archive.size_of(f"{name}-wal"):
        raise ValidationError(
            f"{name} was zipped while open, and may lack its latest edits. "
            "Close it, and zip it again."
        )
    with archive.open(name) as file:
        return _layers(file, crs)
