"""Giving coordinates to contacts' locations. Coordinates that a person gave are never touched."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from directory.base.bulk import insert_rows, update_rows
from directory.models import Agency, Location
from directory.places.addresses.matching import Match, match_all, read_query
from directory.places.models import Placement, written_address

BATCH = 1000
ADDRESS = ("address", "city", "state", "postal_code")
_PLACED_BY_US = Q(latitude=F("placement__latitude"), longitude=F("placement__longitude"))


def place_locations(agency: Agency, *, afresh: bool = False) -> int:
    """Look up new and edited addresses, or with `afresh` all, and say how many were placed."""
    _forget_outdated(agency)
    wanted = Q(latitude=None) | _PLACED_BY_US if afresh else Q(latitude=None, placement=None)
    locations = Location.objects.filter(wanted, agency=agency)
    ids = list(locations.values_list("id", flat=True))
    return sum(
        _place(agency, locations.filter(id__in=ids[start : start + BATCH]))
        for start in range(0, len(ids), BATCH)
    )


def _forget_outdated(agency: Agency) -> None:
    """Someone who moves house must not go on being warned for the old one."""
    tried = Location.objects.filter(agency=agency, placement__isnull=False)
    edited = ~Q(placement__written=written_address())
    blanked = Q(latitude=None, placement__latitude__isnull=False)
    ids = list(tried.filter(edited | blanked).values_list("id", flat=True))
    for start in range(0, len(ids), BATCH):
        batch = ids[start : start + BATCH]
        with transaction.atomic():
            ours = tried.filter(_PLACED_BY_US, id__in=batch).select_for_update(of=["self"])
            stale = list(ours.values_list("id", flat=True))
            Location.objects.filter(id__in=stale).update(latitude=None, longitude=None)
            Placement.objects.filter(location__in=batch).delete()


def forget_deleted_locations() -> None:
    gone = Placement.objects.exclude(Exists(Location.objects.filter(pk=OuterRef("location"))))
    if gone.exists():
        gone.delete()


def address_rows(locations: QuerySet[Location]) -> list[Any]:
    rows = locations.annotate(written=written_address()).order_by("id")
    return list(rows.values_list("id", "written", "latitude", *ADDRESS, named=True))


def _place(agency: Agency, locations: QuerySet[Location]) -> int:
    rows = address_rows(locations)
    matches = match_all(agency, [read_query(*row[3:]) for row in rows])
    pairs = zip(rows, matches, strict=True)
    # An address that the new file lacks keeps the position that it had.
    return record(locations, {row: m for row, m in pairs if m.position or row.latitude is None})


@transaction.atomic
def record(locations: QuerySet[Location], matches: Mapping[Any, Match]) -> int:
    """Store the matches for these `address_rows`, and say how many were newly placed."""
    # The look-up held no lock, so a row that was edited meanwhile is left for the next round.
    rows = address_rows(locations.select_for_update(of=["self"]))
    pairs = [(row, matches[row]) for row in rows if row in matches]
    Placement.objects.filter(location__in=[row.id for row, _ in pairs]).delete()
    insert_rows(
        Placement,
        ["location", "written", "result", "latitude", "longitude"],
        [(r.id, r.written, m.result.value, *(m.position or (None, None))) for r, m in pairs],
    )
    placed = [(row.id, *match.position) for row, match in pairs if match.position]
    update_rows(Location, ["latitude", "longitude"], placed)
    return sum(1 for row, match in pairs if match.position and row.latitude is None)
