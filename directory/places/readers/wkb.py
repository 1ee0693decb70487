"""Well-known binary as GeoJSON. Shapely's reader takes no curves, and no limits."""

import math
import struct
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError

from directory.places.readers.curves import arc_through
from directory.places.readers.features import check_vertices

_POINT, _LINE, _POLYGON, _COLLECTION, _ARCS, _COMPOUND_CURVE, _CURVE_POLYGON = 1, 2, 3, 7, 8, 9, 10
_MULTIPLE = {
    4: "MultiPoint",
    5: "MultiLineString",
    6: "MultiPolygon",
    11: "MultiLineString",  # MultiCurve
    12: "MultiPolygon",  # MultiSurface
}
_MAX_DEPTH = 8


def read_wkb(data: bytes) -> Any:
    return _Reader(data).geometry(0)


class _Reader:
    def __init__(self, data: bytes) -> None:
        self.data, self.at, self.vertices = data, 0, 0
        self.order, self.width = "<", 2

    def geometry(self, depth: int) -> Any:
        if depth > _MAX_DEPTH:
            raise ValueError
        kind = self._header()
        if kind == _POINT:
            [position] = self._positions(1)
            return {"type": "Point", "coordinates": [] if math.isnan(position[0]) else position}
        if kind == _LINE:
            return {"type": "LineString", "coordinates": self._positions(self._count())}
        if kind == _ARCS:
            return {"type": "LineString", "coordinates": self._arcs()}
        if kind == _POLYGON:
            rings = [self._positions(self._count()) for _ in range(self._count())]
            return {"type": "Polygon", "coordinates": rings}
        if kind not in (_COLLECTION, _COMPOUND_CURVE, _CURVE_POLYGON, *_MULTIPLE):
            raise ValidationError("Its shape is not a point, a line or a flat area.")
        parts = [self.geometry(depth + 1) for _ in range(self._count())]
        if kind == _COLLECTION:
            return {"type": "GeometryCollection", "geometries": parts}
        coordinates = [part["coordinates"] for part in parts if part["coordinates"]]
        if kind == _COMPOUND_CURVE:
            path = [p for n, piece in enumerate(coordinates) for p in piece[1 if n else 0 :]]
            return {"type": "LineString", "coordinates": path}
        return {"type": _MULTIPLE.get(kind, "Polygon"), "coordinates": coordinates}

    def _header(self) -> int:
        self.order = (">", "<")[self.data[self.at]]
        self.at += 1
        code = self._integer()
        # ISO adds 1000 for Z and 2000 for M. Older writers set a high bit for each.
        extras, kind = divmod(code & 0x3FFFFFFF, 1000)
        self.width = 2 + (0, 1, 1, 2)[extras] + (code >> 30).bit_count()
        return kind

    def _integer(self) -> int:
        (number,) = struct.unpack_from(f"{self.order}I", self.data, self.at)
        self.at += 4
        return int(number)

    def _count(self) -> int:
        count = self._integer()
        if count > len(self.data):
            raise ValueError
        self._spend(count)
        return count

    def _spend(self, vertices: int) -> None:
        self.vertices += vertices
        check_vertices(self.vertices)

    def _positions(self, count: int) -> Any:
        numbers = np.frombuffer(self.data, f"{self.order}f8", count * self.width, self.at)
        self.at += numbers.nbytes
        return numbers.reshape(count, self.width)[:, :2].tolist()

    def _arcs(self) -> Any:
        points = self._positions(self._count())
        path = points[:1]
        for at in range(0, len(points) - 1, 2):
            steps = arc_through(points[at], points[at + 1], points[at + 2])
            self._spend(len(steps))
            path += steps
        return path
