"""The review of unplaced addresses: who lives at each, what it may be, and an admin's choice."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet

from directory.base.pacing import Pace
from directory.models import Agency, Location
from directory.places.addresses.choices import exact_position
from directory.places.addresses.deciding import decide
from directory.places.addresses.index import AddressIndex, Position
from directory.places.addresses.matching import index_of, or_by_range
from directory.places.addresses.placing import BATCH, PLACED_BY_US, place_now
from directory.places.addresses.queries import Query, read_query
from directory.places.addresses.roads import network_of
from directory.places.addresses.suggesting import Suggestion, suggest
from directory.places.models import Result, SettledAddress, UnplacedAddress
from directory.places.region import region_of

_COORDINATES = re.compile(r"\(?(-?\d{1,3}\.\d+)°?[\s,]+(-?\d{1,3}\.\d+)°?\)?")
_CHANGED = "That address was changed or placed meanwhile, so nothing was done. Look at it again."


@dataclass
class Case:
    """One unplaced address, with everyone on the page who gave it."""

    address: str
    why: str
    suggestions: list[Suggestion]
    people: list[tuple[str, UnplacedAddress]] = field(default_factory=list)  # Each with its token.


def cases(agency: Agency, locations: Iterable[UnplacedAddress]) -> list[Case]:
    index, ranges = index_of(agency), network_of(agency).ranges
    found: dict[Query | int, Case] = {}
    for location in locations:
        query = _query(location)
        # People who gave only a town or a post office have no home in common.
        group = query if query.key else location.pk
        if group not in found:
            parts = (location.address, location.city, f"{location.state} {location.postal_code}")
            address = ", ".join(filter(None, map(str.strip, parts)))
            found[group] = Case(address, _why(index, ranges, location), suggest(index, query))
        found[group].people.append((_token(location), location))
    return list(found.values())


def settle(
    agency: Agency, people: Sequence[str], by: str, *, suggestion: str = "", typed: str = ""
) -> list[SettledAddress]:
    """Place the people of one case at a suggestion, or at a typed address or coordinates."""
    if not people:
        raise ValidationError("Check at least one person to place.")
    index = index_of(agency)
    ids = [found[0] for token in people if (found := re.match(r"[0-9]{1,18}", token))]
    with transaction.atomic():
        rows = UnplacedAddress.objects.filter(agency=agency, id__in=ids[:BATCH])
        locations = list(rows.select_for_update(of=["self"]))
        if set(map(_token, locations)) != set(people):
            raise ValidationError(_CHANGED)
        if suggestion:
            label, position = _suggested(index, _query(locations[0]), suggestion)
        else:
            label, position = _typed(agency, index, typed.strip())
        settled = SettledAddress.objects.bulk_create(
            SettledAddress(
                agency=agency,
                contact_id=location.contact_id,
                address=location.address,
                city=location.city,
                postal_code=location.postal_code,
                placed_at=label,
                follows_point=exact_position(index, label) == position,
                latitude=position[0],
                longitude=position[1],
                settled_by=by,
            )
            for location in locations
        )
        place_now(agency, Location.objects.filter(id__in=[each.pk for each in locations]))
    return settled


def undo(agency: Agency, choices: QuerySet[SettledAddress]) -> int:
    """Forget the choices, and look their addresses up again."""
    index_of(agency)  # Read before the transactions, which hold up other writers.
    undone = list(choices.filter(agency=agency).values_list("id", "contact"))

    def forget(some: Sequence[tuple[int, int]]) -> None:
        ids, contacts = zip(*some, strict=True)
        SettledAddress.objects.filter(id__in=ids).delete()
        chosen = PLACED_BY_US & Q(placement__result=Result.CHOSEN)
        place_now(agency, Location.objects.filter(chosen, contact__in=contacts))

    Pace().write(undone, forget)
    return len(undone)


def _query(location: Location) -> Query:
    return read_query(location.address, location.city, location.state, location.postal_code)


def _token(location: Location) -> str:
    """Names a location as it was when the page was drawn."""
    written: list[Any] = [location.address, location.city, location.state, location.postal_code]
    return f"{location.pk}-{hashlib.sha256(repr(written).encode()).hexdigest()[:12]}"


def _why(index: AddressIndex, ranges: AddressIndex, location: UnplacedAddress) -> str:
    query = _query(location)
    why = (
        or_by_range(decide(index, query), ranges, query).why
        or "It is new, and will be placed within a minute."
    )
    missed = getattr(location, "reason", "") == Result.CENSUS_MISS
    return f"{why} The Census geocoder could not place it either." if missed else why


def _suggested(index: AddressIndex, query: Query, token: str) -> tuple[str, Position]:
    for one in suggest(index, query):
        if one.token == token:
            return str(one.door), one.door.position
    raise ValidationError("The address points have changed, so nothing was done. Choose again.")


def _typed(agency: Agency, index: AddressIndex, text: str) -> tuple[str, Position]:
    if not text:
        raise ValidationError("Choose a suggestion, or type an address or its coordinates.")
    if found := _COORDINATES.fullmatch(text.replace("−", "-")):
        latitude, longitude = map(float, found.groups())
        if fault := region_of(agency).fault(longitude, latitude):
            raise ValidationError(f"Nobody was placed at “{text[:80]}”. {fault}")
        return f"{latitude}, {longitude}", (latitude, longitude)
    query = read_query(text)
    decision = or_by_range(decide(index, query), network_of(agency).ranges, query)
    if not decision.door:
        raise ValidationError(f"Nobody was placed at “{text[:80]}”. {decision.why}")
    return str(decision.door), decision.door.position
