"""An address-point file of any format as rows of cells, each with its x and y."""

import math
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from typing import IO, Any, NamedTuple

from django.core.exceptions import ValidationError
from pyproj import CRS
from shapely.errors import GEOSException

from directory.base.errors import describe
from directory.places.addresses.columns import KNOWN, ROLES, choose_columns
from directory.places.addresses.parcels import point_inside, site_headings
from directory.places.readers import is_gis_file, read_layer
from directory.places.readers.features import (
    DAMAGED,
    MALFORMED,
    Feature,
    Layer,
    field_key,
    field_text,
)
from directory.places.readers.projection import crs_named
from directory.places.readers.shapes import area_vertices, holds_areas, members, polygons_of
from directory.places.readers.tables import SHAPE_HEADINGS, SHIFTED, table_layer
from directory.spreadsheets.files.tables import read_table

SAMPLE = 1000  # GeoJSON has no header, and a feature may omit its empty fields.
MAX_PARCEL_VERTICES = 50_000_000
NO_POINT = "It has no point, or no coordinates that can be read."
_FORMATTED = re.compile(r"([0-9]+|[0-9]{1,3}(?:,[0-9]{3})+)(?:\.0+)?")


class AddressRow(NamedTuple):
    where: str
    cells: dict[str, str]  # By role.
    x: float  # Not a number when it is missing or unreadable.
    y: float
    fault: str = ""  # Why it has no position, where the file shows that.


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
        return _from_layer(read_layer(file, crs, layer, partial(_holds_addresses, given)), given)
    return _from_table(file, crs_named(crs), layer, given)


def _holds_addresses(given: Mapping[str, str], features: list[Feature]) -> bool:
    try:
        _layer_columns(features, given)
    except ValidationError:
        return False
    # Roads have street names too.
    return any(not _located(feature, {}).fault for feature in features)


def _layer_columns(features: list[Feature], given: Mapping[str, str]) -> dict[str, str]:
    headings = list(dict.fromkeys(name for feature in features for name in feature.fields))
    if not holds_areas(features):
        return choose_columns(headings, given)
    site, usable = site_headings(headings)
    if {"address", "street", "full_street"} & set(given):
        site = {role: site[role] for role in ("city", "state", "postal_code") if role in site}
    named = set(map(field_key, given.values()))
    usable += [heading for heading in headings if field_key(heading) in named]
    return choose_columns(usable, site | dict(given))


def _from_layer(source: Layer, given: Mapping[str, str]) -> AddressRows:
    features = iter(source.features)
    first = list(islice(features, SAMPLE))
    if not first:
        raise ValidationError("The file holds no features.")
    columns, notes = _layer_columns(first, given), source.notes
    if holds_areas(first):
        heading = columns.get("address") or columns.get("street") or columns["full_street"]
        notes.append(
            f"The shapes were read as parcels, with a point inside each. Check that “{heading}” "
            "is the parcel's own address, and not its owner's mailing address."
        )

    def rows() -> Iterator[AddressRow]:
        vertices = 0
        for feature in chain(first, features):
            if (vertices := vertices + area_vertices(feature.geometry)) > MAX_PARCEL_VERTICES:
                raise ValidationError(
                    f"A file of parcels may have at most {MAX_PARCEL_VERTICES:,} vertices."
                )
            cells = {role: feature.fields.get(heading, "") for role, heading in columns.items()}
            yield _located(feature, _plain_numbers(cells))

    return AddressRows(rows(), columns, source.crs, notes)


def _located(feature: Feature, cells: dict[str, str]) -> AddressRow:
    try:
        x, y = _position(feature.geometry)
    except ValidationError as error:
        return AddressRow(
            feature.where, cells, math.nan, math.nan, feature.fault or describe(error)
        )
    except (*MALFORMED, GEOSException):
        return AddressRow(feature.where, cells, math.nan, math.nan, DAMAGED)
    return AddressRow(feature.where, cells, _number(x), _number(y))


def _position(geometry: Any) -> tuple[Any, Any]:
    parts = list(members(geometry))
    for part in parts:
        match part:
            case {"type": "Point", "coordinates": [x, y, *_]} | {
                "type": "MultiPoint",
                "coordinates": [[x, y, *_], *_],
            }:
                return x, y
    if polygons := polygons_of(geometry):
        return point_inside(polygons)
    if parts and "Line" in parts[0]["type"]:
        raise ValidationError("It is a line, not a point or a parcel.")
    raise ValidationError(NO_POINT)


def _from_table(
    file: IO[bytes], crs: CRS | None, sheet: str, given: Mapping[str, str]
) -> AddressRows:
    known = KNOWN | {*SHAPE_HEADINGS, *map(field_key, given.values())}
    table = read_table(file, lambda cell: field_key(cell) in known, sheet=sheet)
    if not _axes(table.header, given, crs) and (layer := table_layer(table, crs)):
        return _from_layer(layer, given)
    columns = choose_columns(table.header, given)
    if not (axes := _axes(table.header, given, crs)):
        raise ValidationError(
            "The file needs latitude and longitude columns, or x and y. "
            f"It has: {', '.join(table.header[:60])}."
        )
    x, y = axes
    places = {role: table.header.index(heading) for role, heading in columns.items()}

    def rows() -> Iterator[AddressRow]:
        for number, values in table.rows:
            cells = {role: field_text(values[at]) for role, at in places.items()}
            # A stray delimiter has pushed every later cell under the wrong heading.
            fault = SHIFTED if len(values) > len(table.header) else ""
            east, north = (math.nan if fault else _number(cells[axis]) for axis in (x, y))
            yield AddressRow(f"Row {number}", _plain_numbers(cells), east, north, fault)

    return AddressRows(rows(), columns, crs, table.notes)


def _axes(header: list[str], given: Mapping[str, str], crs: CRS | None) -> tuple[str, str] | None:
    keys = set(map(field_key, header))
    roles = {*given, *(role for role, usual in ROLES.items() if keys.intersection(usual))}
    pairs = [("x", "y"), ("longitude", "latitude")]
    return next((pair for pair in (pairs if crs else pairs[::-1]) if set(pair) <= roles), None)


def _plain_numbers(cells: dict[str, str]) -> dict[str, str]:
    """Kept as numbers, house 5409 is exported as "5,409" and unit 2 as "2.0"."""
    for role in ("number", "address", "unit", "postal_code"):
        if found := _FORMATTED.fullmatch(cells.get(role, "")):
            cells[role] = found[1].replace(",", "")
    return cells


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
