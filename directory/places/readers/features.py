"""What every GIS reader yields, and the limits that they share."""

import re
import struct
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import IO, Any

from django.core.exceptions import ValidationError
from pyproj import CRS

from directory.base.errors import describe

MB = 2**20
MAX_FILE_BYTES = 200 * MB
# GeoJSON, KML and a .shp's outlines take several times their size in memory.
MAX_DOCUMENT_BYTES = 100 * MB
MAX_SHAPE_VERTICES = 2_000_000
# What comes of finding anything but a shape where one should be.
MALFORMED = (ArithmeticError, LookupError, RecursionError, TypeError, ValueError, struct.error)
DAMAGED = "Its shape is damaged, and cannot be read."


@dataclass(frozen=True)
class Feature:
    where: str  # "Feature 3", for messages.
    fields: dict[str, str]
    # GeoJSON in the layer's own coordinates, not yet checked. One type is our own: Esri's formats
    # list shells and holes together, in any order, and those come as "Rings".
    geometry: Any
    fault: str = ""  # Why it has no geometry, though the file gave it one.


@dataclass(frozen=True)
class Layer:
    features: Iterable[Feature]
    crs: CRS | None  # None is longitude and latitude.
    notes: list[str] = field(default_factory=list)  # What was assumed, for the person to check.


def read_feature(where: str, fields: Any, geometry: Callable[[], Any]) -> Feature:
    """A shape that cannot be decoded costs only its own feature."""
    pairs = fields.items() if isinstance(fields, dict) else ()
    texts = {field_text(name): field_text(value) for name, value in pairs}
    try:
        return Feature(where, texts, geometry())
    except ValidationError as error:
        return Feature(where, texts, None, describe(error))
    except MALFORMED:
        return Feature(where, texts, None, DAMAGED)


def check_vertices(count: int) -> None:
    if count > MAX_SHAPE_VERTICES:
        raise ValidationError(
            f"A shape may have at most {MAX_SHAPE_VERTICES:,} vertices. Simplify it."
        )


def check_size(file: IO[bytes], limit: int) -> None:
    size = file.seek(0, 2)
    file.seek(0)
    if not size:
        raise ValidationError("The file is empty.")
    if size > limit:
        raise ValidationError(
            f"A file of this kind may be at most {limit // MB} MB. Clip it to your area."
        )


def refuse_mixed_encodings(data: bytes) -> None:
    """For text that is not all UTF-8: read as Windows-1252, any that is would be garbled."""
    if not data.decode(errors="ignore").isascii():
        raise ValidationError("The file is only partly UTF-8. Save it as UTF-8.")


def field_text(value: Any) -> str:
    """A field's value on one line, as text that any database can store."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if value is None or isinstance(value, dict | list | bytes):
        return ""
    text = " ".join(str(value).split())
    if not text.isprintable():
        text = "".join(filter(str.isprintable, text)).strip()
    return "" if text.lower() in ("<null>", "null") else text


def field_key(name: str) -> str:
    """So that ADD_NUMBER, Add_Number and "add number" are one heading."""
    return re.sub(r"[\W_]", "", name.lower())
