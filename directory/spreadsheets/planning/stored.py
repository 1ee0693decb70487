"""Contacts and sites read from the database as plain records, a batch at a time."""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from django.db.models import Q

from directory.base.bulk import fetch
from directory.models import Contact, Location, Point
from directory.sites.models import Station
from directory.spreadsheets.columns.subjects import LOCATION, Subject
from directory.spreadsheets.rows.locations import NOWHERE
from directory.spreadsheets.rows.records import Stored, as_reach

BATCH = 2000
Item = TypeVar("Item")


def batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    stream = iter(items)
    while batch := list(islice(stream, BATCH)):
        yield batch


def _of(rows: Any, column: str, ids: Collection[int]) -> Any:
    """With the range, PostgreSQL uses the index even before it has statistics."""
    return rows.filter(**{f"{column}__among": list(ids), f"{column}__range": (min(ids), max(ids))})


def load(subject: Subject, ids: list[int]) -> dict[int, Stored]:
    """Those of the rows that still exist, in order of id."""
    if not ids:
        return {}
    is_site, columns, found = subject.is_site, subject.columns, {}
    rows = _of(subject.model.objects, "id", ids).order_by("pk")
    for row in fetch(rows, *columns, "id", *(["contact_id"] if is_site else [])):
        fields, pk = dict(zip(columns, row, strict=False)), row[len(columns)]
        found[pk] = record = Stored(fields, [], [], [], [], pk, row[-1], [], [])
        if is_site:
            record.locations = [NOWHERE | {name: fields.pop(name) for name in subject.location}]
    if not (by_contact := {record.contact_id: record for record in found.values()}):
        return {}
    _add_points(by_contact)
    members = _of(Contact.groups.through.objects, "contact__id", by_contact)
    for contact_id, slug in sorted(fetch(members, "contact_id", "group__slug")):
        by_contact[contact_id].groups.append(slug)
    if not is_site:
        _add_locations(by_contact)
    if subject.model is Station:
        links = Station.monitors.through.objects.filter(from_station__in=found)
        for row_id, slug in sorted(links.values_list("from_station", "to_station__slug")):
            found[row_id].monitors.append(slug)
    return found


def _add_points(records: dict[int, Stored]) -> None:
    points = _of(Point.objects, "contact__id", records).order_by()
    points = points.annotate(known=Q(confirmed_at__isnull=False))
    columns = "contact_id", "position", "id", "channel", "address", "extension", "known", "problem"
    for owner, _, pk, channel, address, extension, known, problem in sorted(
        fetch(points, *columns)
    ):
        record = records[owner]
        record.points.append(as_reach((channel, address.strip(), extension, bool(known), problem)))
        record.point_ids.append(pk)


def _add_locations(records: dict[int, Stored]) -> None:
    locations = _of(Location.objects, "contact__id", records).order_by("contact", "id")
    for row in fetch(locations, *LOCATION, "id", "contact_id"):
        record = records[row[-1]]
        record.locations.append(dict(zip(LOCATION, row, strict=False)))
        record.location_ids.append(row[-2])
