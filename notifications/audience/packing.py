"""What a step of the backlog keeps, as bytes."""

import io

import numpy as np
import shapely
from numpy.typing import NDArray

from notifications.audience.area import Scene

Bytes = bytes | memoryview


def pack_rows(rows: NDArray[np.int64]) -> bytes:
    np.save(packed := io.BytesIO(), rows.astype(np.min_scalar_type(rows.max())))
    return packed.getvalue()


def unpack_rows(data: Bytes) -> NDArray[np.int64]:
    return np.asarray(np.load(io.BytesIO(data)), np.int64)


def pack_scene(scene: Scene | None) -> bytes:
    return bytes(shapely.GeometryCollection(list(scene or ())).wkb)


def unpack_scene(data: Bytes) -> Scene | None:
    parts = shapely.from_wkb(bytes(data)).geoms
    return Scene(*parts) if len(parts) else None
