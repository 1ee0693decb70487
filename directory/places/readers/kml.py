import html
import re
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from pyproj import CRS

from directory.formats.safe_xml import parse_xml
from directory.places.readers.features import (
    Layer,
    field_text,
    read_feature,
    refuse_mixed_encodings,
)
from directory.places.readers.shapes import line_of

# ArcGIS writes a feature's fields only as an HTML table, in its description.
_TABLE_ROW = re.compile(r"(?i)<t[dh]>([^<]+)</t[dh]>\s*<td>([^<]*)</td>\s*</tr>")


def read_kml(data: bytes, crs: CRS | None, folder: str = "") -> Layer:
    root = parse_xml(data, _true_encoding(data))
    placemarks = _placemarks(root, folder)
    if not placemarks and root.find(".//{*}NetworkLink") is not None:
        raise ValidationError(
            "The KML only links to data elsewhere (NetworkLink). Export the data itself."
        )
    if not placemarks:
        raise ValidationError("The XML holds no KML placemarks.")
    features = (
        read_feature(f"Placemark {number}", _fields(placemark), partial(_geometry, placemark))
        for number, placemark in enumerate(placemarks, 1)
    )
    return Layer(features, crs)


def _placemarks(root: Any, wanted: str) -> list[Any]:
    """Folders are KML's layers. With none named, all are read."""
    folders = [
        (name, folder)
        for folder in root.iter("{*}Folder", "{*}Document")
        if (name := field_text(folder.findtext("{*}name")))
    ]
    if not wanted or len(folders) < 2:
        return list(root.iter("{*}Placemark"))
    chosen = [folder for name, folder in folders if name.lower() == wanted.lower()]
    if not chosen:
        names = ", ".join(name for name, _ in folders[:50])
        raise ValidationError(f"There is no layer “{wanted}”. The file holds: {names}.")
    return list(dict.fromkeys(mark for folder in chosen for mark in folder.iter("{*}Placemark")))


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
    if address := placemark.findtext("{*}address"):
        fields["address"] = address
    for name, value in _TABLE_ROW.findall(placemark.findtext("{*}description", "")):
        fields.setdefault(html.unescape(name), html.unescape(value))
    for data in placemark.iter("{*}Data", "{*}SimpleData"):
        if value := data.findtext("{*}value", data.text):
            fields[data.get("name", "")] = value
    return fields


def _geometry(placemark: Any) -> Any:
    # A polygon or a line often comes with a point, which is only where its label goes.
    if polygons := [_rings(polygon) for polygon in placemark.iter("{*}Polygon")]:
        return {"type": "MultiPolygon", "coordinates": polygons}
    lines = placemark.iterfind(".//{*}LineString/{*}coordinates")
    if paths := [_positions(line.text or "") for line in lines]:
        return line_of(paths)
    if points := _positions(placemark.findtext(".//{*}Point/{*}coordinates", "")):
        return {"type": "Point", "coordinates": points[0]}
    return None


def _rings(polygon: Any) -> list[list[list[float]]]:
    outer = polygon.findtext("{*}outerBoundaryIs//{*}coordinates", "")
    inner = [ring.text or "" for ring in polygon.iterfind("{*}innerBoundaryIs//{*}coordinates")]
    return [_positions(ring) for ring in (outer, *inner)]


def _positions(text: str) -> list[list[float]]:
    tidy = " ".join(text.split()).replace(" ,", ",").replace(", ", ",")
    return [list(map(float, position.split(",")[:2])) for position in tidy.split()]
