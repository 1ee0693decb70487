"""Which column holds what, from the headers and the person's own choices."""

import re
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError

from directory.spreadsheets.columns.headers import (
    CHANNELS,
    COMPANIONS,
    IGNORE,
    LOCATION_EXTRAS,
    STANDING,
    Target,
    guess_all,
    targets_of,
)
from directory.spreadsheets.columns.subjects import LOCATION, Subject
from directory.spreadsheets.files.tables import header_key

LOCATION_TARGETS = (*LOCATION, *LOCATION_EXTRAS, "coordinates")
_NAMING = {"name", "first_name", "last_name", "organization", "call_sign"}


@dataclass
class PointColumn:
    index: int
    target: Target
    companions: dict[str, int] = field(default_factory=dict)


class Layout:
    def __init__(
        self, subject: Subject, header: list[str], chosen: dict[str, str], blanks_erase: bool = True
    ) -> None:
        self.subject, self.blanks_erase = subject, blanks_erase
        self.header = _distinct(header)
        self.targets = guess_all(subject, header)
        self.single: dict[str, int] = {}
        self.groups: list[int] = []
        self.points: list[PointColumn] = []
        self.locations: dict[str, dict[str, int]] = {}
        by_hand = {self._index(name): read_target(subject, to) for name, to in chosen.items()}
        # Where two columns hold one field, a choice beats a guess, and then the first wins.
        for index in sorted(range(len(header)), key=lambda index: index not in by_hand):
            target = by_hand.get(index, self.targets[index])
            self.targets[index] = target if target and self._place(index, target) else None
        self.points.sort(key=lambda column: column.index)
        self._attach_companions()
        self.channels = {name for column in self.points for name in CHANNELS[column.target.field]}
        self.has_standing = not self.single.keys().isdisjoint(STANDING)
        # Our own export says all that there is to say of a contact.
        self.is_export = "point_order" in self.single

    def _index(self, name: str) -> int:
        if name in self.header:
            return self.header.index(name)
        keys = [header_key(other) for other in self.header]
        if (key := header_key(name)) and key in keys:
            return keys.index(key)
        raise ValidationError(f"There is no column “{name}”. Columns: {', '.join(self.header)}.")

    def _place(self, index: int, target: Target) -> bool:
        if target.field in CHANNELS:
            self.points.append(PointColumn(index, target))
        elif target.field == "groups":
            self.groups.append(index)
        elif target.field in LOCATION_TARGETS:
            if self.subject.is_site and self.locations and target.slot not in self.locations:
                return False
            slot = self.locations.setdefault(target.slot, {})
            return slot.setdefault(target.field, index) == index
        elif target.field not in COMPANIONS:
            return self.single.setdefault(target.field, index) == index
        return True

    def _attach_companions(self) -> None:
        for index, target in enumerate(self.targets):
            if target and target.field in COMPANIONS:
                if owner := self._owner(index, target):
                    owner.companions[target.field] = index
                else:
                    self.targets[index] = None

    def _owner(self, index: int, companion: Target) -> PointColumn | None:
        """The phone column whose type, extension or country this column holds."""
        phones = [
            column
            for column in self.points
            if column.target.field != "email" and companion.field not in column.companions
        ]
        if companion.field == "phone_country":
            key = header_key(self.header[index]).replace("country", "")
            return next((c for c in phones if header_key(self.header[c.index]) == key), None)
        likely = ("phone",) if companion.field == "phone_type" else ("voice", "phone")
        return min(
            phones,
            key=lambda column: (
                column.target.slot != companion.slot,
                column.target.field not in likely,
                abs(column.index - index + 0.25),
            ),
            default=None,
        )

    def require_names(self) -> None:
        if not _NAMING & set(self.single):
            raise ValidationError(
                "No column holds names. Add a header row, or say which column is the name."
                f" The columns are: {', '.join(self.header[:40])}."
            )

    def field_at(self, index: int) -> str:
        target = self.targets[index]
        return target.field if target else ""

    @property
    def ignored(self) -> list[str]:
        return [name for name, target in zip(self.header, self.targets, strict=True) if not target]


def read_target(subject: Subject, text: str) -> Target | None:
    if text.strip() in ("", IGNORE):
        return None
    parts = re.fullmatch(r"([a-z_]+)(?: (\w{1,20}))?", text.strip().lower())
    if not parts or parts[1] not in targets_of(subject):
        known = ", ".join(targets_of(subject))
        raise ValidationError(f"A column cannot be read as “{text}”. Use {IGNORE}, or: {known}.")
    return Target(parts[1], "" if parts[2] in (None, "1") else parts[2])


def _distinct(header: list[str]) -> list[str]:
    """Name every column differently, so that each can be mapped and blamed."""
    names: list[str] = []
    for number, name in enumerate(header, 1):
        name = " ".join(name.split())[:100]
        names.append(name if name and name not in names else f"{name} (column {number})".strip())
    return names
