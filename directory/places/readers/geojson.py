import json
from typing import Any

from django.core.exceptions import ValidationError
from pyproj import CRS

from directory.places.readers.features import Feature, Layer, read_feature, refuse_mixed_encodings
from directory.places.readers.projection import crs_named


def read_geojson(data: bytes | dict[str, Any], crs: CRS | None) -> Layer:
    document = load_json(data) if isinstance(data, bytes) else data
    refuse_cut_export(document)
    match document:
        case {"type": "FeatureCollection", "features": list(features)}:
            pass
        case {"type": "Feature"}:
            features = [document]
        case {"type": "Polygon" | "MultiPolygon" | "GeometryCollection"}:
            features = [{"geometry": document}]
        case {"error": {"message": message}}:
            raise ValidationError(f"The file holds only a map server's error: {message!s:.200}")
        case _:
            raise ValidationError("The JSON is not GeoJSON, TopoJSON or Esri JSON.")
    return Layer(
        (_feature(number, feature) for number, feature in enumerate(features, 1)),
        crs or declared_crs(document.get("crs")),
    )


def refuse_cut_export(document: Any) -> None:
    match document:
        case {"exceededTransferLimit": True} | {"properties": {"exceededTransferLimit": True}}:
            raise ValidationError(
                "The map server cut this export short (exceededTransferLimit). "
                "Ask for a download of the whole layer."
            )


def load_json(data: bytes) -> Any:
    try:
        try:
            return json.loads(data)
        except UnicodeDecodeError:
            refuse_mixed_encodings(data)
            return json.loads(data.decode("cp1252"))
    except json.JSONDecodeError as error:
        raise ValidationError(
            f"The JSON is broken at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except (ValueError, RecursionError):
        raise ValidationError("The file cannot be read as JSON. Save it as UTF-8.") from None


def declared_crs(member: Any) -> CRS | None:
    """GeoJSON before RFC 7946 could name its coordinate system, and GIS programs still do."""
    match member:
        case None:
            return None
        case {"properties": {"name": name}} | {"properties": {"code": name}} | str(name):
            return crs_named(str(name))
    raise ValidationError("The file's crs member cannot be read. Give the EPSG code.")


def _feature(number: int, feature: Any) -> Feature:
    feature = feature if isinstance(feature, dict) else {}
    where = f"Feature {number}"
    return read_feature(where, feature.get("properties"), lambda: feature.get("geometry"))
