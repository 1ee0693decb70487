"""Finding an address among an agency's points and roads. Between two candidates, neither wins."""

from collections.abc import Sequence
from typing import NamedTuple

from directory.models import Agency
from directory.places.addresses.deciding import NO_POINTS, ONE_SITE_METERS, Decision, decide
from directory.places.addresses.index import AddressIndex, Position
from directory.places.addresses.queries import Query, read_query
from directory.places.addresses.roads import network_of
from directory.places.addresses.units import unit_key
from directory.places.models import AddressFile, Result
from directory.places.versions import InMemory

__all__ = [
    "ONE_SITE_METERS",
    "Candidate",
    "Match",
    "Position",
    "Query",
    "index_of",
    "locate",
    "match_all",
    "read_query",
    "unit_key",
]


class Candidate(NamedTuple):
    key: str
    unit: str
    city: str
    postal_city: str
    state: str
    postal_code: str
    latitude: float
    longitude: float


class Match(NamedTuple):
    result: Result
    position: Position | None = None


_indexes = InMemory(AddressFile, Candidate._fields, AddressIndex)


def locate(
    agency: Agency, address: str, city: str = "", state: str = "", postal_code: str = ""
) -> Position | None:
    """(latitude, longitude) now, from the address points or roads; None unless it is certain."""
    return match_all(agency, [read_query(address, city, state, postal_code)])[0].position


def match_all(agency: Agency, queries: Sequence[Query]) -> list[Match]:
    points, ranges = index_of(agency), network_of(agency).ranges
    decisions = (or_by_range(decide(points, query), ranges, query) for query in queries)
    return [Match(d.result, d.position) for d in decisions]


def or_by_range(by_points: Decision, ranges: AddressIndex, query: Query) -> Decision:
    """A range holds numbers that no house has, so it settles no doubt between address points."""
    if by_points.result != Result.NOT_FOUND or not ranges.streets:
        return by_points
    found = decide(ranges, query)
    if found.door:
        return Decision(Result.ADDRESS_RANGE, door=found.door, guessed=True)
    if found.result == Result.NOT_FOUND and by_points.why != NO_POINTS:
        return by_points
    return Decision(found.result, found.why.replace("address point", "address range"))


def index_of(agency: Agency) -> AddressIndex:
    return _indexes(agency)
