"""Finding an address among an agency's address points. Between two candidates, neither wins."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from directory.models import Agency
from directory.places.addresses.deciding import ONE_SITE_METERS, decide
from directory.places.addresses.index import AddressIndex, Position
from directory.places.addresses.queries import Query, read_query
from directory.places.addresses.units import unit_key
from directory.places.models import AddressFile, AddressPoint, Result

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

_indexes: dict[int, tuple[list[Any], AddressIndex]] = {}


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


def match_all(agency: Agency, queries: Sequence[Query]) -> list[Match]:
    index = index_of(agency)
    decisions = (decide(index, query) for query in queries)
    return [Match(d.result, d.position) for d in decisions]


def index_of(agency: Agency) -> AddressIndex:
    """A live file never changes, so a process reads the points again only when the files do."""
    live = AddressFile.objects.filter(agency=agency, state=AddressFile.State.LIVE)
    files = list(live.order_by("id").values_list("id", "imported_at", "size"))
    kept = _indexes.get(agency.pk)
    if kept is None or kept[0] != files:
        points = AddressPoint.objects.filter(file__in=[file[0] for file in files]).order_by()
        rows = points.values_list(*Candidate._fields).iterator(chunk_size=10_000)
        kept = _indexes[agency.pk] = files, AddressIndex(rows)
    return kept[1]
