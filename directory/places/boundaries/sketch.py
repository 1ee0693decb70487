"""Outlines as SVG paths, so that an admin can see whether an import lies where it should."""

import math
from collections.abc import Sequence
from typing import Any

import shapely

WIDTH, HEIGHT, PADDING = 720, 440, 10


def sketch(
    shapes: Sequence[tuple[str, shapely.Geometry]], background: Sequence[shapely.Geometry]
) -> dict[str, Any]:
    """What places/sketch.html draws: named shapes over the agency's counties."""
    west, south, east, north = shapely.total_bounds([*(shape for _, shape in shapes), *background])
    squeeze = math.cos(math.radians((south + north) / 2))
    scale = min(
        (WIDTH - 2 * PADDING) / (east - west) / squeeze, (HEIGHT - 2 * PADDING) / (north - south)
    )
    middle = ((west + east) / 2, (south + north) / 2)

    def path(shape: shapely.Geometry) -> str:
        pixels = shapely.transform(
            shape, lambda xy: (xy - middle) * (scale * squeeze, -scale) + (WIDTH / 2, HEIGHT / 2)
        )
        rings = shapely.get_rings(shapely.get_parts(pixels.simplify(0.3)))
        return "".join(
            "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in ring.coords) + "Z" for ring in rings
        )

    return {
        "box": f"0 0 {WIDTH} {HEIGHT}",
        "background": list(map(path, background)),
        "shapes": [(name, path(shape)) for name, shape in shapes],
    }
