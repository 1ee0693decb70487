"""True curves as short straight steps. ArcGIS keeps cul-de-sacs and planning rings that way."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

Position = Sequence[float]
# On a ring ten miles out, a step of one degree strays 0.6 meters.
_STEP = math.radians(1)


def arc_through(start: Position, middle: Position, end: Position) -> list[list[float]]:
    """The positions after `start` on the circular arc through all three."""
    origin = _complex(start)
    to_middle, to_end = _complex(middle) - origin, _complex(end) - origin
    if not to_end:
        return arc_around(start, _pair(origin + to_middle / 2), end, clockwise=False)
    turn = (to_middle.conjugate() * to_end).imag
    if abs(turn) <= 1e-9 * abs(to_middle) * abs(to_end):
        return [_pair(_complex(middle)), _pair(_complex(end))]
    center = (abs(to_middle) ** 2 * to_end - abs(to_end) ** 2 * to_middle) / (2j * turn)
    return arc_around(start, _pair(origin + center), end, clockwise=turn < 0)


def arc_around(
    start: Position, center: Position, end: Position, clockwise: bool
) -> list[list[float]]:
    """The same, given the center. An arc that ends where it starts is a whole circle."""
    hub, sign = _complex(center), -1 if clockwise else 1
    first, last = _complex(start) - hub, _complex(end) - hub
    sweep = sign * (cmath.phase(last) - cmath.phase(first)) % math.tau or math.tau
    angles = np.linspace(0, sign * sweep, math.ceil(sweep / _STEP) + 1)[1:-1]
    return [*map(_pair, (hub + first * np.exp(1j * angles)).tolist()), _pair(_complex(end))]


def bezier(start: Position, pull: Position, push: Position, end: Position) -> list[list[float]]:
    a, b, c, d = map(_complex, (start, pull, push, end))
    t = np.linspace(0, 1, 101)[1:]
    steps = (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d
    return list(map(_pair, steps.tolist()))


def _complex(position: Position) -> complex:
    return complex(position[0], position[1])


def _pair(point: complex) -> list[float]:
    return [point.real, point.imag]
