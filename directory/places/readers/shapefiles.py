import codecs
import re
import struct
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import IO, Any

import shapefile
from django.core.exceptions import ValidationError
from pyproj import CRS

from directory.places.readers.archive import GisArchive
from directory.places.readers.features import (
    MAX_DOCUMENT_BYTES,
    Feature,
    Layer,
    check_size,
    field_text,
    read_feature,
)
from directory.places.readers.projection import crs_from_prj
from directory.places.readers.shapes import line_of

_DAMAGE = (shapefile.ShapefileException, struct.error, ValueError, LookupError, OverflowError)
_POLYGONS = (shapefile.POLYGON, shapefile.POLYGONM, shapefile.POLYGONZ)
_POINTS = (shapefile.POINT, shapefile.POINTM, shapefile.POINTZ)
_MULTIPOINTS = (shapefile.MULTIPOINT, shapefile.MULTIPOINTM, shapefile.MULTIPOINTZ)
_LINES = (shapefile.POLYLINE, shapefile.POLYLINEM, shapefile.POLYLINEZ)


def read_shapefile(archive: GisArchive, name: str, crs: CRS | None) -> Layer:
    stem = name.rpartition(".")[0]
    dbf, prj, cpg, shx = (archive.beside(name, end) for end in (".dbf", ".prj", ".cpg", ".shx"))
    if not dbf:
        raise ValidationError(f"The zip file lacks {stem}.dbf, which holds the names.")
    if crs is None:
        if not prj:
            raise ValidationError(
                f"The zip file lacks {stem}.prj, which says what its coordinates mean. "
                "Add it, or give the EPSG code of the coordinate system."
            )
        crs = crs_from_prj(_text(archive, prj), prj)
    encoding = _encoding(_text(archive, cpg), cpg) if cpg else "utf-8"
    files = {"shp": archive.open(name), "dbf": archive.open(dbf)}
    check_size(files["shp"], MAX_DOCUMENT_BYTES)
    if shx:
        files["shx"] = archive.open(shx)
    return Layer(_features(name, files, encoding), crs)


def _text(archive: GisArchive, name: str) -> str:
    with archive.open(name) as file:
        data = file.read(20_000)
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if wide else "utf-8-sig", "replace").strip()


def _encoding(label: str, filename: str) -> str:
    """Esri writes "1252", "ANSI 1252" and "88591" where Python expects names."""
    name = re.sub(r"(?i)^(?:ISO )?8859-?(\d+)$", r"iso8859-\1", label)
    name = re.sub(r"(?i)^(?:ANSI |OEM )?(\d+)$", r"cp\1", name)
    name = "utf-8" if name.lower() in ("", "system", "ansi") else name
    try:
        b"a".decode(name)
    except (LookupError, ValueError):
        raise ValidationError(f"{filename} names an unknown encoding, {label[:40]!r}.") from None
    return name


def _features(name: str, files: dict[str, IO[bytes]], encoding: str) -> Iterator[Feature]:
    try:
        # Latin-1 hands over each byte as it is, for _decoded to read.
        reader = shapefile.Reader(**files, encoding="latin-1")
        headings = [_decoded(field.name, encoding) for field in reader.fields[1:]]
        if _count_shapes(files) != reader.numRecords:
            raise ValidationError(f"{name} and its .dbf hold different numbers of records.")
        # A deleted record keeps its shape, so skipping it would put names on the wrong shapes.
        for index, record in enumerate(reader.iterRecords(deleted_as_None=True)):
            if record is not None:
                values = (_decoded(value, encoding) for value in record)
                fields = dict(zip(headings, values, strict=True))
                yield read_feature(f"Record {index + 1}", fields, partial(_geometry, reader, index))
    except _DAMAGE:
        raise ValidationError(f"The shapefile {name} is damaged or cut short.") from None
    finally:
        for file in files.values():
            file.close()


def _count_shapes(files: dict[str, IO[bytes]]) -> int:
    """Fails if the .shp is shorter than it says, which is no one record's fault."""
    shp = files["shp"]
    shp.seek(24)
    if 2 * int.from_bytes(shp.read(4)) > (size := shp.seek(0, 2)):
        raise ValueError
    if "shx" in files:
        return (files["shx"].seek(0, 2) - 100) // 8
    count, offset = 0, 100
    while offset + 8 < size:
        shp.seek(offset + 4)
        count, offset = count + 1, offset + 8 + 2 * int.from_bytes(shp.read(4))
    return count


def _decoded(value: Any, encoding: str) -> str:
    if isinstance(value, str) and not value.isascii():
        raw = value.encode("latin-1")
        try:
            value = raw.decode(encoding)
        except UnicodeDecodeError:
            value = raw.decode("cp1252", "replace")
    return field_text(value)


def _geometry(reader: Any, index: int) -> Any:
    try:
        shape = reader.shape(index)
    except shapefile.ShapefileException as error:
        raise ValueError from error
    if not len(shape.points):
        return None
    if shape.shapeType in _POINTS or (shape.shapeType in _MULTIPOINTS and len(shape.points) == 1):
        return {"type": "Point", "coordinates": shape.points[0][:2]}
    if shape.shapeType in _MULTIPOINTS:
        return {"type": "MultiPoint", "coordinates": [point[:2] for point in shape.points]}
    if shape.shapeType not in (*_POLYGONS, *_LINES):
        return {"type": shape.shapeTypeName.title()}
    bounds = [*shape.parts, len(shape.points)]
    if bounds[0] or bounds != sorted(bounds):
        raise ValueError
    parts = [[point[:2] for point in shape.points[start:end]] for start, end in pairwise(bounds)]
    return line_of(parts) if shape.shapeType in _LINES else {"type": "Rings", "coordinates": parts}
