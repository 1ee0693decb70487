"""Some whole rows made ready for the database, so that little is left to do under its lock."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

from directory.spreadsheets.columns.subjects import LOCATION
from directory.spreadsheets.rows.records import Fields, OptOuts, Reach

Values = tuple[Any, ...]
_location_values = itemgetter(*LOCATION)


@dataclass
class Writes:
    """An owner is a contact's id, or `~n` for the nth of the plan's new contacts."""

    new: list[Values] = field(default_factory=list)  # The owner, then the subject's columns.
    points: list[Values] = field(default_factory=list)
    unconfirmed_points: list[Values] = field(default_factory=list)
    locations: list[Values] = field(default_factory=list)
    joins: list[tuple[int, str]] = field(default_factory=list)
    leaves: dict[str, list[int]] = field(default_factory=dict)
    updates: dict[tuple[Any, tuple[str, ...]], list[Values]] = field(default_factory=dict)
    deletions: dict[Any, list[int]] = field(default_factory=dict)
    confirmations: list[int] = field(default_factory=list)
    opt_outs: OptOuts = field(default_factory=dict)  # Unused: see `Plan.opt_outs`.
    history: list[tuple[int, str, str]] = field(default_factory=list)  # Id, name and JSON.
    changed: list[int] = field(default_factory=list)  # Contacts' ids.

    @property
    def rows(self) -> int:
        """How many contacts or sites it adds or changes."""
        return len(self.new) + len(self.changed)

    @property
    def weight(self) -> int:
        """Roughly, how many rows of tables that takes."""
        points = len(self.points) + len(self.unconfirmed_points)
        others = len(self.new) + len(self.locations) + len(self.joins)
        return points + others + 10 * len(self.changed)

    def add_point(self, owner: int, point: Reach, position: int) -> None:
        rows = self.points if point.confirmed else self.unconfirmed_points
        channel, address, extension, _, problem = point
        rows.append((owner, channel, address, extension, problem, position))

    def add_location(self, owner: int, location: Fields) -> None:
        self.locations.append((owner, *_location_values(location)))

    def update(self, model: Any, pk: int, values: Fields) -> None:
        if values:
            self.updates.setdefault((model, tuple(values)), []).append((pk, *values.values()))

    def delete(self, model: Any, pk: int) -> None:
        self.deletions.setdefault(model, []).append(pk)


def joined(steps: Iterable[Writes]) -> Writes:
    whole = Writes()
    for step in steps:
        for name, part in vars(step).items():
            if isinstance(part, list):
                getattr(whole, name).extend(part)
            else:
                for key, values in part.items():
                    getattr(whole, name).setdefault(key, []).extend(values)
    return whole
