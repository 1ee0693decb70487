"""A row's locations without their bad cells."""

from copy import copy

from directory.spreadsheets.columns.layout import LOCATION_TARGETS, Layout
from directory.spreadsheets.rows.coordinates import Position
from directory.spreadsheets.rows.locations import read_locations
from directory.spreadsheets.rows.records import Fault, Fields, Refusal

_POSITION = ("latitude", "longitude", "coordinates")


def read_usable_locations(
    layout: Layout, cells: list[str], near: Position | None, faults: list[Fault]
) -> list[Fields]:
    """Read them again without each cell that is refused, which is added to `faults`."""
    while True:
        usable = _without(layout, faults) if faults else layout
        try:
            return read_locations(usable, cells, near)
        except Refusal as refusal:
            index, reason = layout.header.index(refusal.column), refusal.reason
            slot = next(slot for slot in usable.locations.values() if index in slot.values())
            if "“" not in reason:
                halves = [cells[slot[name]] for name in _POSITION if name in slot]
                reason = f"“{cells[index] or max(halves, default='')}”: {reason}"
            faults.append(Fault(refusal.column, reason, layout.field_at(index)))


def _without(layout: Layout, faults: list[Fault]) -> Layout:
    bad = {fault.column for fault in faults if fault.field in LOCATION_TARGETS}
    usable = copy(layout)
    usable.locations = {}
    for slot, columns in layout.locations.items():
        gone = {name for name, index in columns.items() if layout.header[index] in bad}
        gone.update(_POSITION if gone.intersection(_POSITION) else ())  # Half is no use.
        gone.update(["unit"] if "address" in gone else ())  # It would pass for the street.
        if left := {name: index for name, index in columns.items() if name not in gone}:
            usable.locations[slot] = left
    return usable
