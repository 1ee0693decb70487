"""Contacts and sites read from the database as plain records, a batch at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

from directory.models import Contact, Location, Point
from directory.sites.models import Station
from directory.spreadsheets.locations import NOWHERE
from directory.spreadsheets.records import Reach, Stored
from directory.spreadsheets.subjects import LOCATION, Subject

BATCH = 2000
Item = TypeVar("Item")


def batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    stream = iter(items)
    while batch := list(islice(stream, BATCH)):
        yield batch


def load(subject: Subject, ids: list[int]) -> dict[int, Stored]:
    """Those of the rows that still exist, in order of id."""
    rows = subject.model.objects.filter(pk__in=ids).order_by("pk")
    owner = "contact_id" if subject.is_site else "pk"
    found = {}
    for row_id, contact_id, *values in rows.values_list("id", owner, *subject.columns):
        fields = dict(zip(subject.columns, values, strict=True))
        found[row_id] = record = Stored(fields, id=row_id, contact_id=contact_id)
        if subject.is_site:
            record.locations = [NOWHERE | {name: fields.pop(name) for name in subject.location}]
    by_contact = {record.contact_id: record for record in found.values()}
    _add_points(by_contact)
    _add_groups(by_contact)
    if not subject.is_site:
        _add_locations(by_contact)
    if subject.model is Station:
        links = Station.monitors.through.objects.filter(from_station__in=found)
        for row_id, slug in sorted(links.values_list("from_station", "to_station__slug")):
            found[row_id].monitors.append(slug)
    return found


def _add_points(records: dict[int, Stored]) -> None:
    points = Point.objects.filter(contact__in=records)
    unconfirmed = set(points.filter(confirmed_at=None).values_list("id", flat=True))
    for point_id, contact_id, channel, address, extension, problem in points.values_list(
        "id", "contact_id", "channel", "address", "extension", "problem"
    ):
        record, confirmed = records[contact_id], point_id not in unconfirmed
        record.points.append(Reach(channel, address.strip(), extension, confirmed, problem))
        record.point_ids.append(point_id)


def _add_groups(records: dict[int, Stored]) -> None:
    members = Contact.groups.through.objects.filter(contact__in=records)
    for contact_id, slug in sorted(members.values_list("contact_id", "group__slug")):
        records[contact_id].groups.append(slug)


def _add_locations(records: dict[int, Stored]) -> None:
    locations = Location.objects.filter(contact__in=records)
    for location_id, contact_id, *values in locations.values_list("id", "contact_id", *LOCATION):
        records[contact_id].locations.append(dict(zip(LOCATION, values, strict=True)))
        records[contact_id].location_ids.append(location_id)
