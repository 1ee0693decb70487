"""The street map as SVG, which needs no script, no font file and no other server."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from typing import Any

import numpy as np
import shapely

from directory.formats.plane import WORLD, to_plane, units_in_a_meter
from directory.places.addresses.roads import RoadNetwork
from directory.places.models import Road

TILE = 512
MAX_ZOOM = 19
# For each rank: the color, the width on the ground in meters, and the least and most in pixels.
_PENS = {
    Road.Rank.LOCAL: ("#a9b1bb", 9, 0.7, 9),
    Road.Rank.MAIN: ("#c9a24d", 13, 1.6, 11),
    Road.Rank.HIGHWAY: ("#c77b45", 18, 2.4, 13),
}
_LETTER_PIXELS, _MOST_NAMES, _SHORTEST_PIXELS = 6.4, 60, 6


@dataclass(frozen=True)
class Frame:
    """A part of the plane, in pixels from its top left corner."""

    west: float
    north: float
    pixel: float
    width: int = TILE
    height: int = TILE

    @classmethod
    def of_tile(cls, zoom: int, column: int, row: int) -> "Frame":
        size = WORLD / 2**zoom
        return cls(column * size - WORLD / 2, WORLD / 2 - row * size, size / TILE)

    @classmethod
    def around(cls, shape: shapely.Geometry, width: int, height: int) -> "Frame":
        """`shape` is in degrees."""
        west, south, east, north = to_plane(shape).bounds
        pixel = 1.25 * max((east - west) / width, (north - south) / height, 1)
        corner = (west + east - width * pixel) / 2, (south + north + height * pixel) / 2
        return cls(*corner, pixel, width, height)

    def box(self, margin: float = 0) -> tuple[float, float, float, float]:
        east, south = self.west + self.width * self.pixel, self.north - self.height * self.pixel
        pad = margin * self.pixel
        return self.west - pad, south - pad, east + pad, self.north + pad

    def in_pixels(self, shapes: Any, margin: float = 20) -> Any:
        """Clipped, and with no more points than can be seen."""
        shapes = shapely.clip_by_rect(shapes, *self.box(margin))
        corner, scale = (self.west, self.north), (self.pixel, -self.pixel)
        return shapely.simplify(shapely.transform(shapes, lambda xy: (xy - corner) / scale), 0.7)

    def outline(self, area: shapely.Geometry) -> str:
        """The path of an area that is given in degrees."""
        rings = shapely.get_rings(shapely.get_parts(self.in_pixels(to_plane(area))))
        return _path(rings, "z")

    def spot(self, latitude: float, longitude: float) -> tuple[int, int]:
        point = to_plane(shapely.Point(longitude, latitude))
        return round((point.x - self.west) / self.pixel), round((self.north - point.y) / self.pixel)

    def svg(self, *parts: str) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width} {self.height}" '
            f'width="{self.width}" height="{self.height}">{"".join(parts)}</svg>'
        )


class _Drawn:
    """Each street's segments joined, the most important first."""

    def __init__(self, network: RoadNetwork) -> None:
        together: dict[tuple[str, int], list[int]] = defaultdict(list)
        for segment, (street, rank) in enumerate(
            zip(network.street_of, network.ranks, strict=True)
        ):
            if rank in _PENS:
                together[street.name if street else "", rank].append(segment)
        found = []
        for (name, rank), segments in together.items():
            pieces = shapely.normalize(shapely.get_parts(network.lines[segments]))
            once = list({piece.wkb: piece for piece in pieces}.values())
            joined = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(once)))
            found += [(rank, -line.length, name, line) for line in joined]
        found.sort(key=lambda one: one[:2])
        self.ranks = np.array([one[0] for one in found])
        self.lengths = np.array([-one[1] for one in found])
        self.names = [one[2] for one in found]
        self.lines = np.array([one[3] for one in found], object)
        self.tree = shapely.STRtree(self.lines)


_drawn = lru_cache(maxsize=8)(_Drawn)


def draw_roads(network: RoadNetwork, frame: Frame, most: int = 2500) -> tuple[str, str]:
    """The lines and the names, between which an area may be drawn."""
    if not len(network.lines):
        return "", ""
    roads = _drawn(network)
    which = np.sort(roads.tree.query(shapely.box(*frame.box(20))))
    minor = roads.ranks[which] == Road.Rank.LOCAL
    which = which[~minor | (roads.lengths[which] > _SHORTEST_PIXELS * frame.pixel)][:most]
    lines, strokes = frame.in_pixels(roads.lines[which]), []
    for rank, (color, meters, least, widest) in _PENS.items():
        if path := _path(shapely.get_parts(lines[roads.ranks[which] == rank])):
            width = min(max(meters * units_in_a_meter(frame.north) / frame.pixel, least), widest)
            strokes.append(f'<path stroke="{color}" stroke-width="{width:.1f}" d="{path}"/>')
    names = _names(frame, [roads.names[n] for n in which[:400]], lines[:400])
    return (
        f'<g fill="none" stroke-linecap="round" stroke-linejoin="round">{"".join(strokes)}</g>',
        '<g font-family="sans-serif" font-size="12" text-anchor="middle" fill="#15202b" '
        f'stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke">{names}</g>',
    )


def _path(lines: Any, end: str = "") -> str:
    points, which = shapely.get_coordinates(lines, return_index=True)
    if not len(points):
        return ""
    whole, starts = points.round().astype(int), np.diff(which, prepend=-1) != 0
    steps = np.where(starts[:, None], whole, np.diff(whole, axis=0, prepend=[[0, 0]]))
    words = (
        f"{end}M{x} {y}l0 0" if start else f" {x} {y}"
        for start, (x, y) in zip(starts.tolist(), steps.tolist(), strict=True)
    )
    return "".join(words).removeprefix(end).replace("l0 0 ", "l") + end


def _names(frame: Frame, names: list[str], lines: Any) -> str:
    """Each wholly inside the frame, so that none is cut at the edge of a tile."""
    inside, written = shapely.box(2, 2, frame.width - 2, frame.height - 2), {}
    taken: list[shapely.Geometry] = []
    for name, line in zip(names, shapely.simplify(lines, 4), strict=True):
        half = len(name) * _LETTER_PIXELS / 2
        if not name or name in written or line.length < half * 1.5 or len(taken) >= _MOST_NAMES:
            continue
        runs = [
            run
            for part in shapely.get_parts(line)
            for run in zip(part.coords, part.coords[1:], strict=False)
        ]
        start, end = np.array(max(runs, key=lambda run: math.dist(*run)))
        if (length := math.dist(start, end)) < half * 1.2:
            continue
        along = (end - start) / length * (1 if end[0] > start[0] else -1)
        for share in (0.5, 0.3, 0.7):
            middle = start + (end - start) * share
            words = shapely.LineString([middle - along * half, middle + along * half])
            room = words.buffer(8, cap_style="square")
            if inside.contains(room) and not shapely.intersects(room, taken).any():
                taken.append(room)
                turn = math.degrees(math.atan2(along[1], along[0]))
                place = f"translate({middle[0]:.0f} {middle[1]:.0f})rotate({turn:.0f})"
                written[name] = f'<text transform="{place}" y="4">{escape(name)}</text>'
                break
    return "".join(written.values())


@lru_cache(maxsize=256)
def tile(network: RoadNetwork, zoom: int, column: int, row: int) -> str:
    frame = Frame.of_tile(zoom, column, row)
    return frame.svg(*draw_roads(network, frame))
