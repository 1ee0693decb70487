"""The parts of a feature's geometry, whichever format it came in."""

from collections.abc import Iterator
from typing import Any

from directory.places.readers.features import MALFORMED, Feature

_AREAS = ("Polygon", "Rings", "MultiPolygon")


def line_of(paths: list[Any]) -> dict[str, Any]:
    if len(paths) == 1:
        return {"type": "LineString", "coordinates": paths[0]}
    return {"type": "MultiLineString", "coordinates": paths}


def members(geometry: Any) -> Iterator[Any]:
    """The geometry itself, or all that a collection holds. Empty ones are left out."""
    if not geometry:
        return
    if geometry["type"] == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from members(member)
    elif "coordinates" not in geometry or geometry["coordinates"]:
        yield geometry


def polygons_of(geometry: Any) -> list[Any]:
    """Each polygon as a list of its rings."""
    return [
        rings
        for part in members(geometry)
        if part["type"] in _AREAS
        for rings in (part["coordinates"] if "Multi" in part["type"] else [part["coordinates"]])
    ]


def holds_areas(features: list[Feature]) -> bool:
    return any(area_vertices(feature.geometry) for feature in features)


def area_vertices(geometry: Any) -> int:
    """0 for anything but an area."""
    try:
        return sum(len(ring) for rings in polygons_of(geometry) for ring in rings)
    except MALFORMED:
        return 0
