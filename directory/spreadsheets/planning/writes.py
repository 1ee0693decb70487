"""A batch of rows made ready for the database, so that little is left to do under its lock."""

from dataclasses import dataclass, field
from typing import Any

from directory.spreadsheets.columns.subjects import LOCATION
from directory.spreadsheets.rows.records import Fields, OptOuts, Reach

Values = tuple[Any, ...]


@dataclass
class Writes:
    """An owner is a contact's id, or `~n` for the nth of this batch's new contacts."""

    new: list[Values] = field(default_factory=list)  # In the order of the subject's columns.
    points: list[Values] = field(default_factory=list)
    unconfirmed_points: list[Values] = field(default_factory=list)
    locations: list[Values] = field(default_factory=list)
    joins: list[tuple[int, str]] = field(default_factory=list)
    leaves: dict[str, list[int]] = field(default_factory=dict)
    updates: dict[tuple[Any, tuple[str, ...]], list[Values]] = field(default_factory=dict)
    deletions: dict[Any, list[int]] = field(default_factory=dict)
    confirmations: list[int] = field(default_factory=list)
    opt_outs: OptOuts = field(default_factory=dict)
    history: list[tuple[int, str, str]] = field(default_factory=list)  # Id, name and JSON.

    def add_point(self, owner: int, point: Reach, position: int) -> None:
        rows = self.points if point.confirmed else self.unconfirmed_points
        rows.append((owner, point.channel, point.address, point.extension, point.problem, position))

    def add_location(self, owner: int, location: Fields) -> None:
        self.locations.append((owner, *[location[name] for name in LOCATION]))

    def update(self, model: Any, pk: int, values: Fields) -> None:
        if values:
            self.updates.setdefault((model, tuple(values)), []).append((pk, *values.values()))

    def delete(self, model: Any, pk: int) -> None:
        self.deletions.setdefault(model, []).append(pk)
