import re
from typing import Any

from django.core.exceptions import ValidationError
from pyproj import CRS

from directory.formats.safe_xml import parse_xml
from directory.places.readers.features import Feature, Layer, field_text, refuse_mixed_encodings


def read_kml(data: bytes, crs: CRS | None) -> Layer:
    root = parse_xml(data, _true_encoding(data))
    placemarks = list(root.iter("{*}Placemark"))
    if not placemarks and root.find(".//{*}NetworkLink") is not None:
        raise ValidationError(
            "The KML only links to data elsewhere (NetworkLink). Export the data itself."
        )
    if not placemarks:
        raise ValidationError("The XML holds no KML placemarks.")
    features = (
        Feature(f"Placemark {number}", _fields(placemark), _geometry(placemark))
        for number, placemark in enumerate(placemarks, 1)
    )
    return Layer(features, crs)


def _true_encoding(data: bytes) -> str | None:
    """An editor that saves in another encoding leaves the declaration saying UTF-8."""
    if b"\0" in data[:4]:
        return "UTF-16LE" if data[0] in b"\xff< \t\r\n" else "UTF-16BE"
    try:
        data.decode()
    except UnicodeDecodeError:
        if not re.search(rb"(?i)encoding=.(?!utf)", data[:100]):
            refuse_mixed_encodings(data)
            return "windows-1252"
    return None


def _fields(placemark: Any) -> dict[str, str]:
    fields = {"name": placemark.findtext("{*}name")}
    for data in placemark.iter("{*}Data", "{*}SimpleData"):
        if value := data.findtext("{*}value", data.text):
            fields[data.get("name", "")] = value
    return {field_text(name): field_text(value) for name, value in fields.items()}


def _geometry(placemark: Any) -> Any:
    # A polygon often comes with a point, which is only where its label goes.
    if polygons := [_rings(polygon) for polygon in placemark.iter("{*}Polygon")]:
        return {"type": "MultiPolygon", "coordinates": polygons}
    if placemark.find(".//{*}LineString") is not None:
        return {"type": "LineString"}
    if points := _positions(placemark.findtext(".//{*}Point/{*}coordinates", "")):
        return {"type": "Point", "coordinates": points[0]}
    return None


def _rings(polygon: Any) -> list[list[list[str]]]:
    outer = polygon.findtext("{*}outerBoundaryIs//{*}coordinates", "")
    inner = [ring.text or "" for ring in polygon.iterfind("{*}innerBoundaryIs//{*}coordinates")]
    return [_positions(ring) for ring in (outer, *inner)]


def _positions(text: str) -> list[list[str]]:
    tidy = " ".join(text.split()).replace(" ,", ",").replace(", ", ",")
    return [position.split(",") for position in tidy.split()]
