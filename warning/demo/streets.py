"""An invented neighborhood: a grid of streets with address ranges, and a home on most blocks."""

import math
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

from directory.formats.geometry import METERS_PER_DEGREE

TOWN = "Demoville"
BLOCK_METERS = 180
AVENUES = "Alder Birch Cedar Dogwood Elder Fir Ginkgo Hazel Ironwood Juniper Katsura Larch Maple"
STREETS = "Anvil Bellows Cooper Dynamo Ember Foundry Gantry Hopper Ingot Joiner Kiln Lathe Miller"


def grid(latitude: float, longitude: float) -> dict[str, Any]:
    """As GeoJSON with TIGER's headings, around this point. Each block has a hundred numbers."""
    avenues, streets = AVENUES.split(), STREETS.split()

    def corner(east: int, north: int) -> list[float]:
        # A gentle bend, since no town is ruled that straight.
        x = (east - len(avenues) // 2 + 0.3 * math.sin(north / 2.5)) * BLOCK_METERS
        y = (north - len(streets) // 2) * BLOCK_METERS
        x /= math.cos(math.radians(latitude))
        return [round(at + m / METERS_PER_DEGREE, 6) for at, m in ((longitude, x), (latitude, y))]

    lines = {
        f"{name} Ave": [corner(n, north) for north in range(len(streets))]
        for n, name in enumerate(avenues)
    } | {
        f"{name} St": [corner(east, n) for east in range(len(avenues))]
        for n, name in enumerate(streets)
    }
    features = [
        _block(name, 100 * n, ends)
        for name, corners in lines.items()
        for n, ends in enumerate(pairwise(corners), 1)
    ]
    return {"type": "FeatureCollection", "features": features}


def _block(name: str, first: int, ends: Any) -> dict[str, Any]:
    properties = {
        "FULLNAME": name,
        "CITY": TOWN,
        "MTFCC": "S1200" if name[0] == "G" else "S1400",
        **{"LFROMHN": first, "LTOHN": first + 98, "RFROMHN": first + 1, "RTOHN": first + 99},
    }
    line = {"type": "LineString", "coordinates": list(ends)}
    return {"type": "Feature", "geometry": line, "properties": properties}


def addresses() -> Iterator[str]:
    for n, (name, block) in enumerate(product(STREETS.split()[1::2], range(1, 13, 2))):
        yield f"{100 * block + 20 + n * 7 % 60} {name} St"
