"""A stretch of street as an area: between two house numbers or crossings, or the whole of it."""

import heapq
import math
from collections import defaultdict
from itertools import pairwise

import numpy as np
import shapely
from django.core.exceptions import ValidationError

from directory.formats.plane import to_degrees, to_plane, units_in_a_meter
from directory.models import Agency
from directory.places.addresses.matching import index_of
from directory.places.addresses.roads import RoadNetwork, Street, network_of, parse_street
from directory.places.search.streets import streets_named

DEFAULT_METERS = 100
# A street that jogs or is broken by a park goes on, though by its own line wherever it has one.
_GAP_METERS, _GAP_COST, _STEP_METERS = 600, 5, 20
_Vertex = tuple[float, ...]


def stretch_of_street(
    agency: Agency,
    name: str,
    start: str = "",
    end: str = "",
    meters: float = DEFAULT_METERS,
    near: tuple[float, float] | None = None,
) -> shapely.Geometry:
    """It takes in the homes whose address is on it, however far back they stand."""
    network = network_of(agency)
    street = _one_street(network, name)
    parts = network.parts(street)
    if near:
        point = to_plane(shapely.Point(near[::-1]))
        parts = [min(parts, key=point.distance)]
    whole = shapely.multilinestrings(shapely.get_parts(parts))
    meter = units_in_a_meter(whole.bounds[1])
    if bool(start) != bool(end):
        raise ValidationError("Give both ends of the stretch, or neither for the whole street.")
    if start:
        ends = [_end(agency, network, street, whole, text) for text in (start, end)]
        line = _between(whole, ends[0], ends[1], meter)
    elif len(parts) > 1:
        raise ValidationError(
            f"There is a {street.name} in {len(parts)} places. Say which, by a point near it."
        )
    else:
        line = whole
    homes = [
        xy
        for stretch in index_of(agency).streets.get(street.parsed.spelling, [])
        for xy in zip(stretch.longitudes, stretch.latitudes, strict=True)
    ]
    doors = to_plane(shapely.points(homes)) if homes else np.empty(0, object)
    every = shapely.multilinestrings(shapely.get_parts(network.parts(street)))
    away = shapely.distance(doors, line)
    on_it = (away <= shapely.distance(doors, every) + meter) & (away < 2000 * meter)
    drives = shapely.shortest_line(doors[on_it & (away > (meters - 10) * meter)], line)
    area = shapely.union_all([line.buffer(meters * meter), *shapely.buffer(drives, 25 * meter)])
    return to_degrees(area.simplify(meter))


def _one_street(network: RoadNetwork, name: str) -> Street:
    if not network.streets:
        raise ValidationError("A stretch of street needs the roads, and none are imported.")
    found, respelled = streets_named(network, name)
    if exact := network.streets.get(parse_street(name).spelling):
        return exact
    if len(found) == 1 and not respelled:
        return found[0]
    hint = f" Did you mean {' or '.join(one.name for one in found[:4])}?" if found else ""
    raise ValidationError(f"There is no street “{name}”.{hint}")


def _end(
    agency: Agency, network: RoadNetwork, street: Street, line: shapely.Geometry, text: str
) -> shapely.Point:
    meter = units_in_a_meter(line.bounds[1])
    if text.isdecimal() and len(text) < 7:
        points = []
        for index in (index_of(agency), network.ranges):
            stretches = index.streets.get(street.parsed.spelling, [])
            doors = [door for one in stretches for door in one.doors(int(text))]
            spots = [to_plane(shapely.Point(door.position[::-1])) for door in doors]
            points += [one for one in spots if line.distance(one) < 2000 * meter][:1]
        if not points:
            raise ValidationError(f"{street.name} has no number {text}.")
        return points[0]
    crossings, (named, respelled) = network.crossings(street), streets_named(network, text)
    meeting = {
        other: points
        for other in ([] if respelled else named)
        if (points := [one for one in crossings.get(other, []) if line.distance(one) < 60 * meter])
    }
    exact = meeting.get(network.streets.get(parse_street(text).spelling, street))
    points = exact or [point for some in meeting.values() for point in some]
    if not points:
        raise ValidationError(f"{street.name} does not meet “{text}”.")
    if shapely.MultiPoint(points).convex_hull.length > 200 * meter:
        names = " and ".join(one.name for one in meeting)
        raise ValidationError(f"{street.name} meets {names} more than once. Give a house number.")
    return points[0]


def _between(
    street: shapely.Geometry, start: shapely.Point, end: shapely.Point, meter: float
) -> shapely.Geometry:
    """The shortest way along it."""
    links: dict[_Vertex, list[tuple[_Vertex, float]]] = defaultdict(list)
    ends = set()
    for part in shapely.get_parts(shapely.segmentize(street, _STEP_METERS * meter)):
        vertices = list(part.coords)
        ends |= {vertices[0], vertices[-1]}
        for one, other in pairwise(vertices):
            links[one].append((other, 1))
            links[other].append((one, 1))
    for one in (one for one in ends if len(links[one]) == 1):
        for other in (other for other in ends if math.dist(one, other) < _GAP_METERS * meter):
            links[one].append((other, _GAP_COST))
            links[other].append((one, _GAP_COST))
    first, last = (min(links, key=lambda v: math.dist(v, at.coords[0])) for at in (start, end))
    came_from: dict[_Vertex, _Vertex] = {}
    waiting = [(0.0, first, first)]
    while waiting and last not in came_from:
        so_far, vertex, before = heapq.heappop(waiting)
        if vertex not in came_from:
            came_from[vertex] = before
            for other, cost in links[vertex]:
                heapq.heappush(waiting, (so_far + cost * math.dist(vertex, other), other, vertex))
    if last not in came_from:
        raise ValidationError("Those two ends are on parts of the street that do not join.")
    way = [last, came_from[last]]
    while way[-1] != first:
        way.append(came_from[way[-1]])
    return shapely.LineString(way) if first != last else shapely.Point(first)
