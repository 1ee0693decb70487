"""What stays as it is stored, because the cell that spoke of it could not be read."""

from collections import defaultdict
from collections.abc import Iterable

from directory.spreadsheets.columns.headers import CHANNELS
from directory.spreadsheets.columns.layout import LOCATION_TARGETS
from directory.spreadsheets.rows.locations import has_moved, pair_up
from directory.spreadsheets.rows.records import ANY_FIELD, Fields, Reach

_STREET = {"address", "full_address"}


def spared_points(old: list[Reach], given: list[Reach], unread: set[str]) -> set[str]:
    """The names of those that a bad cell may have held."""
    if ANY_FIELD in unread or "point_problems" in unread:
        return {point.name for point in old}
    bad = {frozenset(CHANNELS[field]) for field in unread if field in CHANNELS}
    if "phone" in unread:
        bad.add(frozenset(["voice"]))
    was, now = _channels(old), _channels(given)
    # A new cell number still replaces the old one when it is the home number that is bad.
    replaced = {channels for address, channels in now.items() if address not in was} - bad
    return {
        point.name
        for point in old
        if any(point.channel in channels for channels in bad) and was[point.address] not in replaced
    }


def _channels(points: Iterable[Reach]) -> dict[str, frozenset[str]]:
    found: dict[str, frozenset[str]] = defaultdict(frozenset)
    for point in points:
        found[point.address] |= {point.channel}
    return found


def with_stored_details(old: list[Reach], given: list[Reach], unread: set[str]) -> list[Reach]:
    """A number whose extension, type or standing is unreadable is as it was."""
    if unread.isdisjoint(("extension", "phone_type", "unconfirmed")):
        return given
    stored = ([one for one in old if one.address == point.address] or [point] for point in given)
    return list(dict.fromkeys(point for points in stored for point in points))


def spares_locations(unread: set[str]) -> bool:
    return not unread.isdisjoint((ANY_FIELD, *LOCATION_TARGETS))


def pair_sparingly(
    old: list[Fields], given: list[Fields], unread: set[str]
) -> list[tuple[int | None, Fields]]:
    """Each location that may be written, with the index of the stored one that it updates."""
    given = [{name: value for name, value in one.items() if value != ""} for one in given]
    if "unit" in unread:
        given = [_with_stored_unit(old, one) for one in given]
    pairs: list[tuple[int | None, Fields]] = []
    for index, one in zip(pair_up(old, given), given, strict=True):
        moved = index is not None and has_moved(old[index], one)
        if moved and "address" not in one and unread & _STREET:
            continue  # The old street is not in the new town.
        # With several stored, the one that it would replace may be the one that is unreadable.
        pairs.append((None if moved and len(old) > 1 else index, one))
    return pairs


def _with_stored_unit(old: list[Fields], given: Fields) -> Fields:
    street = given.get("address", "").casefold() + " "
    fuller = (one["address"] for one in old if one["address"].casefold().startswith(street))
    return given | ({"address": address} if (address := next(fuller, "")) else {})
