"""The little of a record that says who it is, small enough to hold for a million of them."""

from collections.abc import Collection, Container, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from django.db.models import Count

from directory.models import Agency, Group
from directory.spreadsheets.columns.subjects import Subject
from directory.spreadsheets.files.tables import header_key
from directory.spreadsheets.planning.stored import batches, load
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


@lru_cache(1000)
def _shared(value: Any) -> Any:
    """One copy of a value that many rows have."""
    return value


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
        "\0".join(sorted({point.spelled for point in record.points})),
        # One call sign may stand for both an AM and an FM station.
        fields.get("service", "") + header_key(home.get("address", "")),
        _town_key(home.get("city", "")),
        _shared(fields.get("kind", "")),
        _shared(tuple(roles)),
    )


def candidates(
    agency: Agency, subject: Subject, rows: Collection[Identity]
) -> Iterator[tuple[int, Identity]]:
    """Those stored that share a name or a key with one of the rows, in order of id."""
    names, keys = {who.name for who in rows}, {who.key for who in rows} - {""}
    stored = subject.model.objects.filter(agency=agency).order_by()
    ids = sorted(
        pk
        for pk, name, key in stored.values_list("id", "name", subject.key).iterator(10_000)
        if name_key(name) in names or tidy(key) in keys
    )
    sizes = Group.objects.filter(agency=agency).annotate(size=Count("contacts"))
    crowds = set(sizes.filter(size__gt=CROWD).values_list("slug", flat=True))
    return (
        (pk, identify(subject, record, crowds))
        for batch in batches(ids)
        for pk, record in load(subject, batch).items()
    )
