"""Contacts and sites read from the database as plain records, a batch at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from django.db.models import Q
from django.db.models.expressions import RawSQL

from directory.models import Contact, Location, Point
from directory.sites.models import Station
from directory.spreadsheets.columns.subjects import LOCATION, Subject
from directory.spreadsheets.rows.locations import NOWHERE
from directory.spreadsheets.rows.records import Reach, Stored

BATCH = 2000
Item = TypeVar("Item")


def batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    stream = iter(items)
    while batch := list(islice(stream, BATCH)):
        yield batch


def _among(ids: Iterable[int]) -> RawSQL:
    """Django takes longer to prepare a list of ids than the database takes to find them."""
    return RawSQL(",".join([f"{pk:d}" for pk in ids]) or "NULL", [])


def load(subject: Subject, ids: list[int]) -> dict[int, Stored]:
    """Those of the rows that still exist, in order of id."""
    if not ids:
        return {}
    rows = subject.model.objects.filter(pk__in=_among(ids)).order_by("pk")
    owner, columns = "contact_id" if subject.is_site else "pk", subject.columns
    found = {}
    for row_id, contact_id, *values in rows.values_list("id", owner, *columns):
        fields = dict(zip(columns, values, strict=True))
        found[row_id] = record = Stored(fields, id=row_id, contact_id=contact_id)
        if subject.is_site:
            record.locations = [NOWHERE | {name: fields.pop(name) for name in subject.location}]
    by_contact = {record.contact_id: record for record in found.values()}
    theirs = Q(contact__id__in=_among(by_contact))
    _add_points(by_contact, Point.objects.filter(theirs))
    members = Contact.groups.through.objects.filter(theirs)
    for contact_id, slug in sorted(members.values_list("contact_id", "group__slug")):
        by_contact[contact_id].groups.append(slug)
    if not subject.is_site:
        _add_locations(by_contact, Location.objects.filter(theirs))
    if subject.model is Station:
        links = Station.monitors.through.objects.filter(from_station__in=found)
        for row_id, slug in sorted(links.values_list("from_station", "to_station__slug")):
            found[row_id].monitors.append(slug)
    return found


def _add_points(records: dict[int, Stored], points: Any) -> None:
    unconfirmed = set(points.filter(confirmed_at=None).values_list("id", flat=True))
    for point_id, contact_id, channel, address, extension, problem in points.values_list(
        "id", "contact_id", "channel", "address", "extension", "problem"
    ):
        record, confirmed = records[contact_id], point_id not in unconfirmed
        record.points.append(Reach(channel, address.strip(), extension, confirmed, problem))
        record.point_ids.append(point_id)


def _add_locations(records: dict[int, Stored], locations: Any) -> None:
    for location_id, contact_id, *values in locations.values_list("id", "contact_id", *LOCATION):
        records[contact_id].locations.append(dict(zip(LOCATION, values, strict=True)))
        records[contact_id].location_ids.append(location_id)
