"""Finding an address among an agency's address points. Between two candidates, neither wins."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely

from directory.formats.geometry import meters_from
from directory.models import Agency
from directory.places.addresses.streets import name_key, split_address
from directory.places.models import AddressFile, AddressPoint, Result

# The units of one building each have a point, a few steps apart.
ONE_SITE_METERS = 100
_TAIL = re.compile(r"(.*?)[ ,]*(?:\b([A-Z]{2}))?[ ,]*(?:\b([0-9]{5})(?:-?[0-9]{4})?)?")

Position = tuple[float, float]  # Latitude, longitude.


@dataclass(frozen=True)
class Query:
    key: str
    unit: str
    city: str
    state: str
    postal_code: str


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


def locate(
    agency: Agency, address: str, city: str = "", state: str = "", postal_code: str = ""
) -> Position | None:
    """(latitude, longitude) now, from the address points alone; None unless it is certain."""
    return match_all(agency, [read_query(address, city, state, postal_code)])[0].position


def read_query(address: str, city: str = "", state: str = "", postal_code: str = "") -> Query:
    """The town, state and ZIP code may instead follow the street, after a comma."""
    street = split_address(address)
    if street.rest and (tail := _TAIL.fullmatch(" ".join(street.rest.split()))):
        city = city or tail[1].rpartition(",")[2]
        state, postal_code = state or tail[2] or "", postal_code or tail[3] or ""
    # A spreadsheet drops a ZIP code's leading zeros.
    digits = re.match(r"\s*([0-9]{3,5})", postal_code)
    return Query(
        street.key,
        unit_key(street.unit),
        name_key(city),
        code if re.fullmatch("[A-Z]{2}", code := state.strip().upper()) else "",
        digits[1].zfill(5) if digits else "",
    )


def unit_key(unit: str) -> str:
    """APT 2, UNIT 2 and #2 are one door."""
    return re.sub(r"\b(?:APT|APARTMENT|UNIT|STE|SUITE|LOT)|\W", "", unit.upper()) if unit else ""


def match_all(agency: Agency, queries: Sequence[Query]) -> list[Match]:
    points = AddressPoint.objects.filter(
        file__agency=agency,
        file__state=AddressFile.State.LIVE,
        key__in={query.key for query in queries},
    )
    candidates = defaultdict(list)
    for row in points.order_by().values_list(*Candidate._fields):
        candidates[row[0]].append(Candidate(*row))
    return [_choose(query, candidates[query.key]) for query in queries]


def _choose(query: Query, candidates: list[Candidate]) -> Match:
    if not query.key:
        return Match(Result.NO_STREET)
    possible = _in_town(query, candidates)
    if not possible:
        return Match(Result.NOT_FOUND)
    # A unit tells apart the doors of one complex, but not the Main Streets of two towns.
    if query.unit and _spread(possible) <= 5 * ONE_SITE_METERS:
        possible = [point for point in possible if point.unit == query.unit] or possible
    if _spread(possible) > ONE_SITE_METERS:
        return Match(Result.AMBIGUOUS)
    point = min(possible)  # The building's own point, which has no unit, sorts first.
    return Match(Result.ADDRESS_POINT, (point.latitude, point.longitude))


def _in_town(query: Query, candidates: list[Candidate]) -> list[Candidate]:
    """A town or a ZIP code may be wrong, if the other is right and nothing fits both."""
    judged = [
        (point, _agreements(query, point))
        for point in candidates
        if not (query.state and point.state and query.state != point.state)
    ]
    if any(verdicts == {True} for _, verdicts in judged):
        return [point for point, verdicts in judged if False not in verdicts]
    return [point for point, verdicts in judged if verdicts != {False}]


def _agreements(query: Query, point: Candidate) -> set[bool]:
    verdicts = set()
    if query.city and (point.city or point.postal_city):
        verdicts.add(query.city in (point.city, point.postal_city))
    if query.postal_code and point.postal_code:
        verdicts.add(query.postal_code == point.postal_code)
    return verdicts


def _spread(points: list[Candidate]) -> float:
    if len(points) == 1:
        return 0
    xs, ys = [point.longitude for point in points], [point.latitude for point in points]
    return float(meters_from(shapely.Point(min(xs), min(ys)), max(xs), max(ys)))
