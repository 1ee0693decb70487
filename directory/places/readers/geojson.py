import json
from typing import Any

from django.core.exceptions import ValidationError
from pyproj import CRS

from directory.places.readers.features import Feature, Layer, field_text, refuse_mixed_encodings
from directory.places.readers.projection import crs_named


def read_geojson(data: bytes, crs: CRS | None) -> Layer:
    document = _load(data)
    if "spatialReference" in document:
        raise ValidationError("This is Esri JSON. Export it as GeoJSON (f=geojson) instead.")
    if document.get("exceededTransferLimit") or _fields(document).get("exceededTransferLimit"):
        raise ValidationError("The map server cut this export short (exceededTransferLimit).")
    match document:
        case {"type": "FeatureCollection", "features": list(features)}:
            pass
        case {"type": "Feature"}:
            features = [document]
        case {"type": "Polygon" | "MultiPolygon" | "GeometryCollection"}:
            features = [{"geometry": document}]
        case _:
            raise ValidationError("The JSON is not a GeoJSON Feature or FeatureCollection.")
    return Layer(
        (_feature(number, feature) for number, feature in enumerate(features, 1)),
        crs or _declared_crs(document.get("crs")),
    )


def _load(data: bytes) -> Any:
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


def _declared_crs(member: Any) -> CRS | None:
    """GeoJSON before RFC 7946 could name its coordinate system, and GIS programs still do."""
    match member:
        case None:
            return None
        case {"properties": {"name": name}} | {"properties": {"code": name}} | str(name):
            return crs_named(str(name))
    raise ValidationError("The file's crs member cannot be read. Give the EPSG code.")


def _fields(feature: dict[str, Any]) -> dict[str, Any]:
    properties = feature.get("properties")
    return properties if isinstance(properties, dict) else {}


def _feature(number: int, feature: Any) -> Feature:
    feature = feature if isinstance(feature, dict) else {}
    fields = {field_text(name): field_text(value) for name, value in _fields(feature).items()}
    return Feature(f"Feature {number}", fields, feature.get("geometry"))
