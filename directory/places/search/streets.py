"""Addresses, crossings and streets that begin as typed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import shapely

from directory.formats.plane import position_of
from directory.places.addresses.deciding import decide
from directory.places.addresses.index import AddressIndex, Door, Stretch, meters_between
from directory.places.addresses.matching import or_by_range
from directory.places.addresses.names import StreetName, in_title_case
from directory.places.addresses.queries import read_query, split_state_and_zip
from directory.places.addresses.roads import RangedStretch, RoadNetwork, Street, parse_street
from directory.places.addresses.streets import plain_words
from directory.places.search.words import WordIndex, words_of_street

# How exact each kind of match is.
EXACTNESS = {
    "address_point": "Address point",
    "address_range": "Estimated along the block",
    "crossing": "Where the streets meet",
    "street": "Middle of the street",
    "facility": "Facility",
    "place": "Middle of the place",
    "coordinates": "Coordinates",
}
_NUMBERED = re.compile(r"\s*(\d{1,6})[A-Z]?\s+(BLO?C?K\s+(?:OF\s+)?)?(\S.*)", re.I | re.ASCII)
_BETWEEN = re.compile(r"\s*[&@/+]\s*|\s+(?:and|at|y|x)(?:\s+|$)", re.I)
_STREETS_TRIED, _SAME_HOUSE_METERS = 8, 1500


@dataclass(frozen=True)
class Spot:
    label: str
    latitude: float
    longitude: float
    match: str
    # Its name in a message, and the street that it is on.
    name: str = ""
    street: str = ""
    slug: str = ""
    respelled: bool = False

    @property
    def exactness(self) -> str:
        return EXACTNESS[self.match] + (", spelled differently" if self.respelled else "")


@lru_cache(maxsize=16)
def _stretches(index: AddressIndex) -> WordIndex[Stretch]:
    return WordIndex(
        (one, words_of_street(one.street) | {*" ".join([*one.areas, one.town]).split()})
        for stretches in index.streets.values()
        for one in stretches
    )


@lru_cache(maxsize=8)
def _streets(network: RoadNetwork) -> WordIndex[Street]:
    return WordIndex((one, words_of_street(one.parsed)) for one in network.streets.values())


def _closeness(street: StreetName, typed: str) -> tuple[bool, ...]:
    """Lowest first: as typed, then with its name typed whole, then with its name begun."""
    written, words = parse_street(typed), plain_words(typed)
    begun = any(street.stem.startswith(word) for word in words)
    return street.spelling != written.spelling, street.stem != written.stem, not begun


def find_addresses(points: AddressIndex, network: RoadNetwork, text: str) -> Iterator[Spot]:
    query, ranges = read_query(text), network.ranges
    certain = or_by_range(decide(points, query), ranges, query).door
    found = [certain] if certain else []
    if certain:
        yield _spot(certain, network, False)
    if not (typed := _NUMBERED.fullmatch(text)):
        return
    number, street = int(typed[1]), split_state_and_zip(typed[3])[0] or typed[3]
    # The CT of Oak Ct is no state.
    street = street if "," in typed[3] or street != typed[3].upper()[:-3] else typed[3]
    houses = sorted(range(number, number + 100), key=lambda n: abs(n - number - 50))
    searches = [_stretches(index).find(street) for index in (points, ranges)]
    exact = any(stretches and not respelled for stretches, respelled in searches)
    matching = [one for some, respelled in searches if respelled != exact for one in some]
    for stretch in sorted(matching, key=lambda one: _closeness(one.street, street)):
        house = next((n for n in (houses if typed[2] else [number]) if n in stretch.houses), 0)
        for door in sorted(stretch.doors(house), key=lambda door: door[:2]) if house else []:
            if not any(_is_same(door, other) for other in found):
                found.append(door)
                yield _spot(door, network, not exact)


def _is_same(door: Door, other: Door) -> bool:
    """An address point makes the estimate needless, and a building's units are one match."""
    estimate = isinstance(door.stretch, RangedStretch) > isinstance(other.stretch, RangedStretch)
    apart = meters_between(door.position, other.position)
    if door.stretch.street.spelling != other.stretch.street.spelling:
        return apart < 1
    return apart < (_SAME_HOUSE_METERS if estimate else 100)


def _spot(door: Door, network: RoadNetwork, respelled: bool) -> Spot:
    stretch = door.stretch
    road = network.streets.get(stretch.street.spelling)
    street = road.name if road else in_title_case(str(stretch.street))
    name, town = f"{door.number} {street}", f"{in_title_case(stretch.town)} {stretch.postal_code}"
    match = "address_range" if isinstance(stretch, RangedStretch) else "address_point"
    label = f"{name}, {town.strip()}".removesuffix(", ")
    return Spot(label, *door.position, match, name, street, respelled=respelled)


def streets_named(network: RoadNetwork, text: str) -> tuple[list[Street], bool]:
    """Best first, and whether they are respelled. A town after a comma is passed over."""
    text = text.partition(",")[0]
    spelling = parse_street(text).spelling if text.strip() else ""
    known = [network.streets[one.street.spelling] for one in network.ranges.spelled(spelling)]
    found, respelled = _streets(network).find(text)
    if known and (respelled or not found):
        found, respelled = [], False
    ranked = sorted({*found, *known}, key=lambda s: (_closeness(s.parsed, text), s.name))
    return ranked, respelled


def find_crossings(network: RoadNetwork, text: str) -> Iterator[Spot]:
    seen: list[shapely.Point] = []
    for split in islice(_BETWEEN.finditer(text), 3):
        first, second = text[: split.start()], text[split.end() :]
        (these, one_off), (those, other_off) = (streets_named(network, t) for t in (first, second))
        wanted = {street: place for place, street in enumerate(those)}
        for street in these[:_STREETS_TRIED]:
            met = network.crossings(street)
            others = [one for one in met if one in wanted or not second.strip()]
            for other in sorted(others, key=lambda one: (wanted.get(one, 0), one.name)):
                # A street's other names meet it at the same points.
                for point in (one for one in met[other] if not (second.strip() and one in seen)):
                    seen.append(point)
                    name = f"{street.name} & {other.name}"
                    yield _on_road(network, name, point, "crossing", street, one_off or other_off)


def find_streets(network: RoadNetwork, text: str) -> Iterator[Spot]:
    found, respelled = streets_named(network, text)
    for street in found:
        for part in network.parts(street):
            middle = shapely.get_point(shapely.shortest_line(part, part.centroid), 0)
            yield _on_road(network, street.name, middle, "street", street, respelled)


def _on_road(
    network: RoadNetwork, name: str, at: shapely.Point, match: str, street: Street, respelled: bool
) -> Spot:
    label = f"{name}, {in_title_case(network.town_at(at))}".removesuffix(", ")
    return Spot(label, *position_of(at.x, at.y), match, name, street.name, respelled=respelled)
