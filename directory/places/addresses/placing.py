"""Giving coordinates to contacts' locations. Coordinates that a person gave are never touched."""

from collections.abc import Container, Mapping, Sequence
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from directory.base.bulk import insert_rows, update_rows
from directory.base.pacing import Pace, delete_in_turns
from directory.models import Agency, Contact, Location
from directory.places.addresses.choices import chosen_positions
from directory.places.addresses.deciding import decide
from directory.places.addresses.matching import Match, index_of, or_by_range, read_query
from directory.places.addresses.roads import network_of
from directory.places.models import (
    MATCHING_RULES,
    Placement,
    Result,
    SettledAddress,
    written_address,
)

BATCH = 1000
ADDRESS = ("address", "city", "state", "postal_code")
PLACED_BY_US = Q(latitude=F("placement__latitude"), longitude=F("placement__longitude"))


def place_locations(agency: Agency, *, afresh: bool = False) -> int:
    """Look up new and edited addresses, or with `afresh` all, and say how many were placed."""
    _forget_outdated(agency)
    untried = Q(placement=None) | Q(placement__rules__lt=MATCHING_RULES)
    wanted = Q(latitude=None) | PLACED_BY_US if afresh else Q(latitude=None) & untried
    locations = Location.objects.filter(wanted, agency=agency)
    ids = list(locations.values_list("id", flat=True))
    return sum(
        place_now(agency, locations.filter(id__among=ids[start : start + BATCH]))
        for start in range(0, len(ids), BATCH)
    )


def _forget_outdated(agency: Agency) -> None:
    """Someone who moves house must not go on being warned for the old one."""
    tried = Location.objects.filter(agency=agency, placement__isnull=False)
    edited = ~Q(placement__written=written_address())
    blanked = Q(latitude=None, placement__latitude__isnull=False)

    def forget(ids: Sequence[int]) -> None:
        ours = tried.filter(PLACED_BY_US, id__in=ids).select_for_update(of=["self"])
        stale = list(ours.values_list("id", flat=True))
        Location.objects.filter(id__in=stale).update(latitude=None, longitude=None)
        Placement.objects.filter(location__in=ids).delete()

    Pace(100).write(list(tried.filter(edited | blanked).values_list("id", flat=True)), forget)


def forget_deleted_locations() -> None:
    for gone in (
        Placement.objects.exclude(Exists(Location.objects.filter(pk=OuterRef("location")))),
        SettledAddress.objects.exclude(Exists(Contact.objects.filter(pk=OuterRef("contact")))),
    ):
        delete_in_turns(gone)


def address_rows(locations: QuerySet[Location]) -> list[Any]:
    rows = locations.annotate(written=written_address()).order_by("id")
    return list(rows.values_list("id", "written", "latitude", *ADDRESS, "contact_id", named=True))


def place_now(agency: Agency, locations: QuerySet[Location]) -> int:
    """Look up at most a batch of locations. An admin's choice goes before the address points."""
    rows, index, ranges = address_rows(locations), index_of(agency), network_of(agency).ranges
    chosen = chosen_positions(agency, index, rows)
    doubtful = locations.filter(Q(placement__guessed=True) | Q(placement__result=Result.CHOSEN))
    withdrawn = set(doubtful.values_list("id", flat=True))
    matches, guessed = {}, set()
    for row in rows:
        if row in chosen:
            matches[row] = Match(Result.CHOSEN, chosen[row])
            continue
        query = read_query(row.address, row.city, row.state, row.postal_code)
        decision = decide(index, query)
        # An address that the new file lacks keeps the position that it had, if that was certain.
        if decision.door or row.latitude is None or row.id in withdrawn:
            decision = or_by_range(decision, ranges, query)
            matches[row] = Match(decision.result, decision.position)
        if decision.guessed:
            guessed.add(row)
    return record(locations, matches, guessed)


def record(
    locations: QuerySet[Location], matches: Mapping[Any, Match], guessed: Container[Any] = ()
) -> int:
    """Store the matches for these `address_rows`, and say how many were newly placed."""
    placed = []

    def store(ids: Sequence[int]) -> None:
        placed.append(_record(locations.filter(id__among=ids), matches, guessed))

    Pace(250).write([row.id for row in matches], store)
    return sum(placed)


def _record(
    locations: QuerySet[Location], matches: Mapping[Any, Match], guessed: Container[Any]
) -> int:
    # The look-up held no lock, so a row that was edited meanwhile is left for the next round.
    rows = address_rows(locations.select_for_update(of=["self"]))
    found = [
        (row, matches[row].result.value, matches[row].position or (None, None))
        for row in rows
        if row in matches
    ]
    Placement.objects.filter(location__id__among=[row.id for row, _, _ in found]).delete()
    insert_rows(
        Placement,
        ["location", "written", "result", "latitude", "longitude", "guessed"],
        [(row.id, row.written, result, *at, row in guessed) for row, result, at in found],
    )
    moved = [(row, at) for row, _, at in found if (row.latitude, at[0]) != (None, None)]
    update_rows(Location, ["latitude", "longitude"], [(row.id, *at) for row, at in moved])
    return sum(row.latitude is None for row, _ in moved)
