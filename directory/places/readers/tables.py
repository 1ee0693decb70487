"""A spreadsheet with its shapes in a column of well-known text, as open-data sites export them."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import shapely
from pyproj import CRS

from directory.places.readers.features import Feature, Layer, field_key, read_feature
from directory.places.readers.wkb import read_wkb
from directory.spreadsheets.files.tables import Table

SHAPE_HEADINGS = ("wkt", "thegeom", "geometry", "geom", "shape")
SHIFTED = "It has more cells than there are headings. Look for a stray comma."


def table_layer(table: Table, crs: CRS | None) -> Layer | None:
    """None, if no column holds shapes."""
    headings = {field_key(heading): heading for heading in table.header}
    column = next((headings[key] for key in SHAPE_HEADINGS if key in headings), None)
    return Layer(_features(table, column), crs, table.notes) if column else None


def _features(table: Table, column: str) -> Iterator[Feature]:
    for number, cells in table.rows:
        fields = dict(zip(table.header, cells, strict=False))
        text, where = fields.pop(column), f"Row {number}"
        feature = read_feature(where, fields, partial(_geometry, text))
        shifted = len(cells) > len(table.header)
        yield Feature(where, feature.fields, None, SHIFTED) if shifted else feature


def _geometry(text: str) -> Any:
    if not text:
        return None
    # GEOS follows nested collections until its stack runs out.
    if text.upper().count("COLLECTION") > 8:
        raise ValueError
    try:
        return read_wkb(shapely.to_wkb(shapely.from_wkt(text, on_invalid="raise")))
    except (shapely.errors.GEOSException, NotImplementedError) as error:
        raise ValueError from error
