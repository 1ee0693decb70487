"""An address-point file of any format as rows of cells, each with its x and y."""

import math
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import IO, Any, NamedTuple

from django.core.exceptions import ValidationError
from pyproj import CRS

from directory.places.addresses.columns import KNOWN, choose_columns
from directory.places.readers import is_gis_file, read_layer
from directory.places.readers.features import Feature, field_key, field_text
from directory.places.readers.projection import crs_named
from directory.spreadsheets.files.tables import read_table

SAMPLE = 1000  # GeoJSON has no header, and a feature may omit its empty fields.


class AddressRow(NamedTuple):
    where: str
    cells: dict[str, str]  # By role.
    x: float  # Not a number when it is missing or unreadable.
    y: float


@dataclass
class AddressRows:
    rows: Iterator[AddressRow]
    columns: dict[str, str]
    crs: CRS | None
    notes: list[str] = field(default_factory=list)


def read_address_rows(
    file: IO[bytes], crs: str, layer: str, given: Mapping[str, str]
) -> AddressRows:
    if is_gis_file(file):
        return _from_layer(file, crs, layer, given)
    return _from_table(file, crs_named(crs), layer, given)


def _from_layer(file: IO[bytes], crs: str, layer: str, given: Mapping[str, str]) -> AddressRows:
    source = read_layer(file, crs, layer)
    features = iter(source.features)
    first = list(islice(features, SAMPLE))
    if not first:
        raise ValidationError("The file holds no features.")
    columns = choose_columns(dict.fromkeys(name for f in first for name in f.fields), given)

    def row(feature: Feature) -> AddressRow:
        cells = {role: feature.fields.get(heading, "") for role, heading in columns.items()}
        match feature.geometry:
            case {"type": "Point", "coordinates": [x, y, *_]} | {
                "type": "MultiPoint",
                "coordinates": [[x, y, *_]],
            }:
                return AddressRow(feature.where, cells, _number(x), _number(y))
        return AddressRow(feature.where, cells, math.nan, math.nan)

    return AddressRows(map(row, chain(first, features)), columns, source.crs)


def _from_table(
    file: IO[bytes], crs: CRS | None, sheet: str, given: Mapping[str, str]
) -> AddressRows:
    known = KNOWN | set(map(field_key, given.values()))
    table = read_table(file, lambda cell: field_key(cell) in known, sheet=sheet)
    columns = choose_columns(table.header, given)
    pairs = [("x", "y"), ("longitude", "latitude")]
    usable = [pair for pair in (pairs if crs else pairs[::-1]) if set(pair) <= set(columns)]
    if not usable:
        raise ValidationError(
            "The file needs latitude and longitude columns, or x and y. "
            f"It has: {', '.join(table.header[:60])}."
        )
    x, y = usable[0]
    places = {role: table.header.index(heading) for role, heading in columns.items()}

    def rows() -> Iterator[AddressRow]:
        for number, values in table.rows:
            cells = {role: field_text(values[at]) for role, at in places.items()}
            # A stray delimiter has pushed every later cell under the wrong heading.
            shifted = len(values) > len(table.header)
            east, north = (math.nan if shifted else _number(cells[axis]) for axis in (x, y))
            yield AddressRow(f"Row {number}", cells, east, north)

    return AddressRows(rows(), columns, crs, table.notes)


def _number(value: Any) -> float:
    if isinstance(value, str):
        value = unicodedata.normalize("NFKC", value)
        value = value.replace("−", "-").replace(" ", "").removesuffix("°")
        decimal_comma = value.rfind(",") > value.rfind(".") and value.count(",") == 1
        value = (
            value.replace(".", "").replace(",", ".") if decimal_comma else value.replace(",", "")
        )
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
