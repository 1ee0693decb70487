from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import IO, Any

from django.core.exceptions import ValidationError
from pyproj import CRS

from directory.places.readers.database import Database
from directory.places.readers.features import Feature, Layer, read_feature
from directory.places.readers.layers import MAX_LAYERS, Source
from directory.places.readers.projection import crs_from_any
from directory.places.readers.wkb import read_wkb

_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_EMPTY = 0x10
_UNDEFINED_SYSTEMS = (-1, 0, 99999)  # The standard's two, and GDAL's.


def geopackage_layers(file: IO[bytes], crs: CRS | None) -> list[Source]:
    database = Database(file)
    if not database.has_table("gpkg_contents"):
        raise ValidationError("This is a SQLite database, but not a GeoPackage.")
    entries = []
    if database.has_table("gpkg_geometry_columns"):
        entries = list(islice(database.rows("gpkg_geometry_columns"), MAX_LAYERS + 1))
    if not entries:
        raise ValidationError("The GeoPackage holds no shapes, only pictures or plain tables.")
    return [
        Source((str(entry.get("table_name")),), partial(_layer, database, entry, crs))
        for entry in entries
    ]


def _layer(database: Database, entry: dict[str, Any], crs: CRS | None) -> Layer:
    features = _features(database, str(entry.get("table_name")), str(entry.get("column_name")))
    return Layer(features, crs or _declared_crs(database, entry.get("srs_id")))


def _declared_crs(database: Database, wanted: Any) -> CRS | None:
    if wanted in _UNDEFINED_SYSTEMS:
        return None
    systems = database.rows("gpkg_spatial_ref_sys")
    system = next((row for row in systems if row.get("srs_id") == wanted), {})
    return crs_from_any(
        [f"{system.get('organization')}:{system.get('organization_coordsys_id')}"],
        [system.get("definition_12_063"), system.get("definition")],
        "The GeoPackage",
    )


def _features(database: Database, table: str, column: str) -> Iterator[Feature]:
    for number, row in enumerate(database.rows(table), 1):
        heading = next((name for name in row if name.lower() == column.lower()), None)
        if heading is None:
            raise ValidationError(f"The layer “{table:.80}” lacks its column of shapes.")
        blob = row.pop(heading)
        yield read_feature(f"Feature {number}", row, partial(_geometry, blob))


def _geometry(blob: Any) -> Any:
    if blob is None:
        return None
    if blob[:2] != b"GP":
        raise ValueError
    flags = blob[3]
    return None if flags & _EMPTY else read_wkb(blob[8 + _ENVELOPE_BYTES[flags >> 1 & 7] :])
