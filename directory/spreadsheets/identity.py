"""The little of a record that says who it is, small enough to hold for a million of them."""

import sys
from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from directory.spreadsheets.records import Record
from directory.spreadsheets.subjects import Subject
from directory.spreadsheets.tables import header_key
from directory.spreadsheets.values import tidy

_town_key = lru_cache(1000)(header_key)


class Identity(NamedTuple):
    key: str
    name: str
    addresses: tuple[str, ...]
    street: str
    city: str
    kind: str
    roles: tuple[str, ...]  # Title, organization and groups: they tell namesakes apart.

    @property
    def outward(self) -> tuple[object, ...]:
        """Two rows that are alike in this, and have no key, are taken for one person."""
        return self[1:5]


def name_key(name: str) -> str:
    return tidy(name).casefold()


def identify(subject: Subject, record: Record, crowds: Container[str] = ()) -> Identity:
    """Belonging to one of `crowds`, the large groups, says nothing about who somebody is."""
    fields, home = record.fields, record.locations[0] if record.locations else {}
    roles = [name_key(fields[name]) for name in ("title", "organization") if fields.get(name)]
    roles += [f"#{slug}" for slug in record.groups if slug not in crowds]
    return Identity(
        tidy(fields.get(subject.key, "")),
        name_key(fields["name"]),
        tuple(sorted({point.spelled for point in record.points})),
        # One call sign may stand for both an AM and an FM station.
        fields.get("service", "") + header_key(home.get("address", "")),
        _town_key(home.get("city", "")),
        fields.get("kind", ""),
        tuple(map(sys.intern, roles)),
    )
