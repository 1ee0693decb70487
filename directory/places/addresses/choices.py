"""Applying what admins chose for addresses that could not be placed."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from directory.models import Agency
from directory.places.addresses.deciding import decide
from directory.places.addresses.index import AddressIndex, Position
from directory.places.addresses.queries import read_query
from directory.places.addresses.streets import name_key
from directory.places.models import SettledAddress


def chosen_positions(
    agency: Agency, index: AddressIndex, rows: Sequence[Any]
) -> dict[Any, Position]:
    """For those of the `address_rows` that are settled."""
    contacts = [row.contact_id for row in rows]
    choices = defaultdict(list)
    for choice in SettledAddress.objects.filter(agency=agency, contact__among=contacts):
        choices[choice.contact_id].append(choice)
    found = {}
    for row in rows:
        if latest := next((c for c in choices[row.contact_id] if is_same_address(c, row)), None):
            point = latest.follows_point and exact_position(index, latest.placed_at)
            found[row] = point or (latest.latitude, latest.longitude)
    return found


def exact_position(index: AddressIndex, address: str) -> Position | None:
    query = read_query(address)
    decision = decide(index, query)
    door = decision.door
    if not door or decision.guessed or door.unit != query.unit:
        return None
    return door.position if query.key.startswith(f"{door.number} ") else None


def is_same_address(one: Any, other: Any) -> bool:
    """The next file may spell it another way, or add a town or ZIP code."""
    a, b = (read_query(each.address, each.city, "", each.postal_code) for each in (one, other))
    if any(x and y and x != y for x, y in ((a.city, b.city), (a.postal_code, b.postal_code))):
        return False
    if a.key:
        return (a.key, a.unit) == (b.key, b.unit)
    return name_key(one.address) == name_key(other.address)
