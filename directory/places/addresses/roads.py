"""An agency's roads in memory, by name and by place."""

import math
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import shapely

from directory.formats.plane import position_of, to_degrees, to_plane, units_in_a_meter
from directory.models import Agency
from directory.places.addresses.index import AddressIndex, Door, Stretch
from directory.places.addresses.names import StreetName, street_name
from directory.places.addresses.streets import split_address
from directory.places.models import RoadFile
from directory.places.versions import InMemory

# Off the centerline, so that a home falls on its own side of a boundary that follows the street.
SETBACK_METERS = 15
_TOUCHING_METERS, _ONE_CROSSING_METERS, _ONE_STREET_METERS = 2, 60, 500


def read_side(text: str) -> tuple[range, tuple[str, str, str]]:
    """Its house numbers, in order along the line; and its ZIP code, town and postal town."""
    numbers, code, city, postal_city = [*text.split("|"), "", "", ""][:4]
    if not numbers:
        return range(0), (code, city, postal_city)
    first, last, step = map(int, numbers.split())
    way = 1 if first <= last else -1
    return range(first, last + way, step * way), (code, city, postal_city)


class _Sides:
    """Stands in for a list of house numbers, of which there would be millions."""

    def __init__(self) -> None:
        # Each has its numbers, its line, and 1 for the left or -1 for the right.
        self.all: list[tuple[range, shapely.Geometry, int]] = []

    def __contains__(self, house: int) -> bool:
        return any(house in numbers for numbers, _, _ in self.all)

    def __iter__(self) -> Iterator[int]:
        return (numbers[end] for numbers, _, _ in self.all for end in (0, -1))


@dataclass(eq=False)
class RangedStretch(Stretch):
    houses: Any = field(default_factory=_Sides)

    def doors(self, house: int) -> Iterator[Door]:
        for numbers, line, side in self.houses.all:
            if house in numbers:
                share = numbers.index(house) / (len(numbers) - 1) if len(numbers) > 1 else 0.5
                yield Door(str(house), "", _beside(line, share, side), self)

    def nearest(self, house: int) -> Door:
        return next(self.doors(house), None) or super().nearest(house)


def _beside(line: shapely.Geometry, share: float, side: int) -> tuple[float, float]:
    shares = [share, max(share - 0.01, 0), min(share + 0.01, 1)]
    at, behind, ahead = shapely.get_coordinates(line.interpolate(shares, normalized=True))
    east, north = ahead - behind
    reach = side * SETBACK_METERS * units_in_a_meter(at[1]) / (math.hypot(east, north) or math.inf)
    return position_of(at[0] - north * reach, at[1] + east * reach)


@dataclass(eq=False)
class Street:
    """Every segment of one name, in whatever town."""

    name: str
    parsed: StreetName
    segments: list[int] = field(default_factory=list)


@lru_cache(maxsize=16384)
def parse_street(name: str) -> StreetName:
    return street_name(split_address(f"1 {name}").street_key or name.upper())


class RoadNetwork:
    def __init__(self, rows: Iterable[tuple[Any, ...]]) -> None:
        """Each row has a name, a rank, a line, and the left and right sides."""
        names, ranks, lines, lefts, rights = list(zip(*rows, strict=True)) or [()] * 5
        shapes = list(map(bytes, lines))
        self.lines = to_plane(shapely.from_wkb(shapes)) if shapes else np.empty(0, object)
        self.ranks, self._sides = np.array(ranks, int), (lefts, rights)
        # A line that is in the file under two names has one number.
        numbered: dict[bytes, int] = {}
        self._line_numbers = np.array([numbered.setdefault(one, len(numbered)) for one in shapes])
        self.version = f"{zlib.crc32(b''.join(shapes) + ''.join(names).encode()):x}"
        self.streets: dict[str, Street] = {}
        self.street_of: list[Street | None] = []
        for segment, name in enumerate(names):
            street = self._street(name) if name else None
            self.street_of.append(street)
            if street:
                street.segments.append(segment)
        self.tree = shapely.STRtree(self.lines)
        self.crossings = lru_cache(maxsize=512)(self._crossings)
        self.parts = lru_cache(maxsize=512)(self._parts)

    def _street(self, name: str) -> Street:
        parsed = parse_street(name)
        return self.streets.get(parsed.spelling) or self.streets.setdefault(
            parsed.spelling, Street(name, parsed)
        )

    @cached_property
    def bounds(self) -> list[float]:
        """West, south, east and north. Empty if there are no roads."""
        if not len(self.lines):
            return []
        return list(to_degrees(shapely.box(*shapely.total_bounds(self.lines))).bounds)

    @cached_property
    def ranges(self) -> AddressIndex:
        found: dict[tuple[Any, ...], RangedStretch] = {}
        middles = shapely.get_coordinates(to_degrees(shapely.centroid(self.lines))).tolist()
        for side, texts in zip((1, -1), self._sides, strict=True):
            for segment, (text, street) in enumerate(zip(texts, self.street_of, strict=True)):
                numbers, (code, city, postal_city) = read_side(text)
                if not (street and numbers):
                    continue
                if (key := (street, code, city, postal_city)) not in found:
                    found[key] = RangedStretch(street.parsed, city, postal_city, "", code)
                found[key].houses.all.append((numbers, self.lines[segment], side))
                found[key].longitudes.append(middles[segment][0])
                found[key].latitudes.append(middles[segment][1])
        return AddressIndex((), found.values())

    def town_at(self, point: shapely.Point) -> str:
        """That of the nearest road, or else its ZIP code, where the file says."""
        segment = self.tree.nearest(point)
        places = [read_side(texts[segment])[1] for texts in self._sides]
        return next((place[n] for n in (1, 2, 0) for place in places if place[n]), "")

    def _parts(self, street: Street) -> list[shapely.Geometry]:
        """Each town may have a Main St of its own. The longest is first."""
        lines = self.lines[street.segments]
        meter = units_in_a_meter(lines[0].bounds[1])
        groups = _groups(lines, _ONE_STREET_METERS * meter)
        parts = [shapely.multilinestrings(shapely.get_parts(lines[group])) for group in groups]
        return sorted(parts, key=lambda part: -part.length)

    def _crossings(self, street: Street) -> dict[Street, list[shapely.Point]]:
        """Where another ends on it or shares a point with it. A bridge does neither."""
        lines = self.lines[street.segments]
        meter = units_in_a_meter(lines[0].bounds[1])
        ours, theirs = self.tree.query(lines, "dwithin", _TOUCHING_METERS * meter)
        own_numbers = self._line_numbers[street.segments]
        same = np.isin(self._line_numbers[theirs], own_numbers)
        shared = {(self.street_of[one], self._line_numbers[one]) for one in theirs[same]}
        points: dict[Street, list[shapely.Point]] = defaultdict(list)
        for own, segment in zip(ours[~same].tolist(), theirs[~same].tolist(), strict=True):
            other = self.street_of[segment]
            # Under two names, one road does not cross itself.
            if other and (other, own_numbers[own]) not in shared:
                points[other] += _meetings(lines[own], self.lines[segment], meter)
        return {
            other: [
                shapely.MultiPoint([found[n] for n in group]).centroid
                for group in _groups(np.array(found), _ONE_CROSSING_METERS * meter)
            ]
            for other, found in points.items()
            if found
        }


def _meetings(one: shapely.Geometry, other: shapely.Geometry, meter: float) -> list[shapely.Point]:
    ours, theirs = (list(map(tuple, shapely.get_coordinates(n).tolist())) for n in (one, other))
    if shared := set(ours) & set(theirs):
        return list(map(shapely.Point, shared))
    ends = [(ours[0], other), (ours[-1], other), (theirs[0], one), (theirs[-1], one)]
    points = ((shapely.Point(end), line) for end, line in ends)
    return [point for point, line in points if line.distance(point) <= _TOUCHING_METERS * meter]


def _groups(shapes: Any, within: float) -> list[list[int]]:
    """The places in `shapes` of those that are linked by gaps of no more than this."""
    if len(shapes) == 1:
        return [[0]]
    these, those = shapely.STRtree(shapely.envelope(shapes)).query(shapes, "dwithin", within)
    group = np.arange(len(shapes))
    while (group[these] != group[those]).any():
        np.minimum.at(group, these, group[those])
        np.minimum.at(group, those, group[these])
        group = group[group]
    return [np.flatnonzero(group == one).tolist() for one in np.unique(group)]


_networks = InMemory(RoadFile, ("name", "rank", "line", "left", "right"), RoadNetwork)


def network_of(agency: Agency) -> RoadNetwork:
    return _networks(agency)
