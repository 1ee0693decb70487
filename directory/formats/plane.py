"""Web Mercator, in which maps are drawn. Its unit is a meter at the equator."""

import math
from typing import Any

import numpy as np
import shapely

from directory.formats.geometry import METERS_PER_DEGREE

_RADIUS = METERS_PER_DEGREE * 180 / math.pi
WORLD = 2 * math.pi * _RADIUS


def to_plane(shapes: Any) -> Any:
    def project(pairs: Any) -> Any:
        x, y = np.radians(np.clip(pairs, (-180, -85), (180, 85))).T
        return np.column_stack([x, np.arcsinh(np.tan(y))]) * _RADIUS

    return shapely.transform(shapes, project)


def to_degrees(shapes: Any) -> Any:
    def project(pairs: Any) -> Any:
        x, y = (pairs / _RADIUS).T
        return np.degrees(np.column_stack([x, np.arctan(np.sinh(y))]))

    return shapely.transform(shapes, project)


def units_in_a_meter(y: float) -> float:
    return math.cosh(y / _RADIUS)


def position_of(x: float, y: float) -> tuple[float, float]:
    """Latitude and longitude."""
    latitude = math.atan(math.sinh(y / _RADIUS))
    return round(math.degrees(latitude), 7), round(math.degrees(x / _RADIUS), 7)
