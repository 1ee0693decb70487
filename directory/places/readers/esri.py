"""Esri JSON: what an ArcGIS server's query, or the Features To JSON tool, gives."""

from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from pyproj import CRS

from directory.places.readers.curves import arc_around, arc_through, bezier
from directory.places.readers.features import (
    Feature,
    Layer,
    check_vertices,
    field_text,
    read_feature,
)
from directory.places.readers.geojson import refuse_cut_export
from directory.places.readers.layers import Source
from directory.places.readers.projection import crs_from_any
from directory.places.readers.shapes import line_of


def esri_layers(document: dict[str, Any], crs: CRS | None) -> list[Source]:
    """None, if the JSON is not Esri's."""
    match document:
        case {"type": "FeatureCollection" | "Feature"}:
            return []
        case {"features": list()}:
            return [Source((), partial(_layer, document, crs))]
        case {"attributes": dict(), "geometry": dict()}:
            return [Source((), partial(_layer, {"features": [document]}, crs))]
        case {"layers": list(layers)} | {"featureCollection": {"layers": list(layers)}}:
            shared = {"spatialReference": document.get("spatialReference")}
            return [
                Source((_name(layer, number),), partial(_layer, shared | found, crs))
                for number, layer in enumerate(layers)
                if (found := _feature_set(layer))
            ]
    return []


def _feature_set(layer: Any) -> dict[str, Any]:
    match layer:
        case {"featureSet": {"features": list()} as inner}:
            return {**layer, **inner}
        case {"features": list()}:
            return {**layer}
    return {}


def _name(layer: Any, number: int) -> str:
    match layer:
        case {"layerDefinition": {"name": name}} | {"name": name} | {"id": name}:
            return field_text(name)
    return str(number)


def _layer(document: dict[str, Any], crs: CRS | None) -> Layer:
    refuse_cut_export(document)
    if document.get("transform"):
        raise ValidationError(
            "The map server rounded these shapes for drawing. "
            "Export them again without quantizationParameters."
        )
    features = [feature if isinstance(feature, dict) else {} for feature in document["features"]]
    owners = [document, *(feature.get("geometry") for feature in features)]
    return Layer(
        (_feature(number, feature) for number, feature in enumerate(features, 1)),
        crs or _declared_crs(owners),
    )


def _declared_crs(owners: list[Any]) -> CRS | None:
    """The layer may name its system, or each of its shapes may."""
    found = (owner.get("spatialReference") for owner in owners if isinstance(owner, dict))
    distinct = {str(each): each for each in found if isinstance(each, dict) and any(each.values())}
    crs = None
    for number, each in enumerate(distinct.values()):
        codes, texts = map(each.get, ("latestWkid", "wkid")), map(each.get, ("wkt2", "wkt"))
        system = crs_from_any(codes, texts, "The file's spatialReference")
        if number > 10 or system != (crs := crs or system):
            raise ValidationError("The file mixes coordinate systems. Export it in one.")
    return crs


def _feature(number: int, feature: dict[str, Any]) -> Feature:
    geometry = partial(_geometry, feature.get("geometry"))
    return read_feature(f"Feature {number}", feature.get("attributes"), geometry)


def _geometry(shape: Any) -> Any:
    match shape:
        case {"curveRings": list(rings)}:
            return {"type": "Rings", "coordinates": _straightened(rings)}
        case {"rings": list(rings)}:
            return {"type": "Rings", "coordinates": rings}
        case {"curvePaths": list(paths)} | {"paths": list(paths)}:
            return line_of(_straightened(paths))
        case {"points": list(points)}:
            return {"type": "MultiPoint", "coordinates": [point[:2] for point in points]}
        case {"x": None | "NaN"}:
            return None
        case {"x": x, "y": y}:
            return {"type": "Point", "coordinates": [x, y]}
    if shape:
        raise ValueError
    return None


def _straightened(paths: list[Any]) -> list[Any]:
    done, vertices = [], 0
    for steps in paths:
        path: list[Any] = []
        for step in steps:
            path += _curve(path[-1], step) if isinstance(step, dict) else [step[:2]]
            check_vertices(vertices + len(path))
        done.append(path)
        vertices += len(path)
    return done


def _curve(start: Any, step: dict[str, Any]) -> list[list[float]]:
    match step:
        case {"c": [end, middle]}:
            return arc_through(start, middle, end)
        case {"b": [end, pull, push]}:
            return bezier(start, pull, push, end)
        # The longer form is an ellipse, which is a circle if its axes' ratio is 1.
        case {"a": [end, center, _, clockwise] | [end, center, _, clockwise, _, _, 1]}:
            return arc_around(start, center, end, bool(clockwise))
    raise ValidationError("It has an elliptical curve. Export the layer as a shapefile instead.")
