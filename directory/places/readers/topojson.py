from functools import partial
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError
from pyproj import CRS

from directory.places.readers.features import Feature, Layer, check_vertices, read_feature
from directory.places.readers.geojson import declared_crs
from directory.places.readers.layers import Source


def topojson_layers(document: dict[str, Any], crs: CRS | None) -> list[Source]:
    """Each collection is a layer. Objects that are lone shapes make one layer between them."""
    objects = document.get("objects")
    if not objects or not isinstance(objects, dict):
        raise ValidationError("The TopoJSON holds no objects.")
    layers, lone = {}, []
    for name, member in objects.items():
        match member:
            case {"type": "GeometryCollection", "geometries": list(geometries)}:
                layers[name] = geometries
            case dict():
                lone.append({"properties": {"name": name}} | member)
    if lone:
        layers.setdefault("other", []).extend(lone)
    return [Source((name,), partial(_layer, document, layers[name], crs)) for name in layers]


def _layer(document: dict[str, Any], geometries: list[Any], crs: CRS | None) -> Layer:
    features = (_feature(number, member, document) for number, member in enumerate(geometries, 1))
    return Layer(features, crs or declared_crs(document.get("crs")))


def _feature(number: int, member: Any, document: dict[str, Any]) -> Feature:
    member = member if isinstance(member, dict) else {}
    fields = member["properties"] if isinstance(member.get("properties"), dict) else {}
    if "id" in member:
        fields = {"id": member["id"]} | fields
    return read_feature(f"Feature {number}", fields, partial(_Decoder(document).geometry, member))


class _Decoder:
    """One for each feature, since a few bytes can use a long arc any number of times."""

    def __init__(self, document: dict[str, Any]) -> None:
        self.arcs: Any = document.get("arcs")
        self.transform: Any = document.get("transform")
        self.vertices = 0

    def geometry(self, member: Any) -> Any:
        match member:
            case {"type": "GeometryCollection"}:
                parts = list(map(self.geometry, member["geometries"]))
                return {"type": "GeometryCollection", "geometries": parts}
            case {"type": "Point"}:
                coordinates = self._scaled(_pairs([member["coordinates"]]))[0]
            case {"type": "MultiPoint"}:
                coordinates = self._scaled(_pairs(member["coordinates"]))
            case {"type": "LineString"}:
                coordinates = self._path(member["arcs"])
            case {"type": "MultiLineString" | "Polygon"}:
                coordinates = list(map(self._path, member["arcs"]))
            case {"type": "MultiPolygon"}:
                coordinates = [list(map(self._path, rings)) for rings in member["arcs"]]
            case {"type": str()}:
                raise ValueError
            case _:
                return None
        return {"type": member["type"], "coordinates": coordinates}

    def _path(self, numbers: list[Any]) -> list[Any]:
        indexes = list(map(int, numbers))
        # A negative index is an arc walked backward: -1 for arc 0, -2 for arc 1.
        arcs = [self.arcs[~index if index < 0 else index] for index in indexes]
        self.vertices += sum(map(len, arcs))
        check_vertices(self.vertices)
        path: list[Any] = []
        for index, arc in zip(indexes, arcs, strict=True):
            pairs = _pairs(arc).cumsum(axis=0) if self.transform else _pairs(arc)
            # Each arc starts where the last one ended.
            path += self._scaled(pairs[::-1] if index < 0 else pairs)[1 if path else 0 :]
        return path

    def _scaled(self, pairs: Any) -> Any:
        if self.transform:
            scale, shift = _pairs([self.transform["scale"], self.transform["translate"]])
            pairs = pairs * scale + shift
        return pairs.tolist()


def _pairs(positions: Any) -> Any:
    return np.array([(x, y) for x, y, *_ in positions], dtype=float).reshape(-1, 2)
