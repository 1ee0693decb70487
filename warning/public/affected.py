"""Whether an address is in any area that is in force. In doubt, it is."""

from dataclasses import dataclass, field
from itertools import islice

import shapely

from directory.formats.geometry import meters_from
from directory.places.addresses.matching import locate
from directory.places.search.locating import search_addresses
from directory.places.search.streets import Spot
from warning.public.board import Board, Item

# How far off each kind of match may be.
_DOUBT_METERS = {"address_point": 40, "crossing": 40, "address_range": 150}
_OFFERED = 5


@dataclass
class Verdict:
    spot: Spot | None = None
    # Where it could be more than one, or is only like the one typed.
    choices: list[Spot] = field(default_factory=list)
    inside: list[Item] = field(default_factory=list)
    edge: list[Item] = field(default_factory=list)
    wide: list[Item] = field(default_factory=list)
    pin: tuple[int, int] | None = None


def check(board: Board, typed: str, chosen: str = "") -> Verdict:
    """`chosen` is the place of one of the choices that were offered."""
    found = list(islice(search_addresses(board.agency, typed), _OFFERED))
    spot = next((one for n, one in enumerate(found) if str(n) == chosen), None)
    alone = len(found) == 1 and not found[0].respelled
    if not spot and found and (alone or locate(board.agency, typed)):
        spot = found[0]
    if spot is None:
        return Verdict(choices=found)
    verdict, point = Verdict(spot), shapely.Point(spot.longitude, spot.latitude)
    for item in (one for one in board.items if one.in_force):
        if item.area is None:
            verdict.wide.append(item)
        elif item.area.intersects(point):
            verdict.inside.append(item)
        elif _meters_to(item.area, point) <= _DOUBT_METERS[spot.match]:
            verdict.edge.append(item)
    if frame := board.frame:
        x, y = frame.spot(spot.latitude, spot.longitude)
        verdict.pin = (x, y) if 0 <= x <= frame.width and 0 <= y <= frame.height else None
    return verdict


def _meters_to(area: shapely.Geometry, point: shapely.Point) -> float:
    return float(meters_from(point, *shapely.shortest_line(area, point).coords[0]))
