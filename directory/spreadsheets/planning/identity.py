"""The little of a record that says who it is."""

from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from django.db.models import Count

from directory.models import Agency, Group
from directory.spreadsheets.columns.subjects import Subject
from directory.spreadsheets.files.tables import header_key
from directory.spreadsheets.rows.records import Record
from directory.spreadsheets.rows.values import tidy

CROWD = 200
_town_key = lru_cache(1000)(header_key)


class Identity(NamedTuple):
    key: str
    name: str
    reach: str  # Its addresses, sorted and joined, which takes half the memory of a tuple.
    street: str
    city: str
    kind: str
    roles: tuple[str, ...]  # Title, organization and groups: they tell namesakes apart.

    @property
    def addresses(self) -> list[str]:
        return self.reach.split("\0") if self.reach else []

    @property
    def outward(self) -> tuple[object, ...]:
        """Two rows that are alike in this, and have no key, are taken for one person."""
        return self[1:5]


def name_key(name: str) -> str:
    return tidy(name).casefold()


def identify(subject: Subject, record: Record, crowds: Container[str] = ()) -> Identity:
    """Belonging to one of `crowds`, the large groups, says nothing about who somebody is."""
    fields, home = record.fields, record.locations[0] if record.locations else {}
    roles = [f"#{slug}" for slug in record.groups if slug not in crowds]
    if fields.get("title") or fields.get("organization"):
        roles += [name_key(fields[name]) for name in ("title", "organization") if fields.get(name)]
    key = fields.get(subject.key)
    return Identity(
        tidy(key) if key else "",
        name_key(fields["name"]),
        "\0".join(sorted({p.spelled if p.extension else p.address for p in record.points})),
        # One call sign may stand for both an AM and an FM station.
        fields.get("service", "") + header_key(home.get("address", "")),
        _town_key(home.get("city", "")),
        fields.get("kind", ""),
        tuple(roles),
    )


def crowds_of(agency: Agency) -> set[str]:
    sizes = Group.objects.filter(agency=agency).annotate(size=Count("contacts"))
    return set(sizes.filter(size__gt=CROWD).values_list("slug", flat=True))
