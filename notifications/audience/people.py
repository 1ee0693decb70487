"""Who an audience is, read in batches so that a million people fit in a small worker."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from django.db import connection
from django.db.models import Q, QuerySet
from numpy.typing import NDArray

from directory.base.bulk import among, fetch
from directory.models import Agency, Contact, Location, OptOut, Point
from directory.models.contacts import shown_name
from directory.oncall.models import Schedule
from directory.oncall.roster import on_call
from notifications.audience.area import area_of, hazard_of, homes_in
from notifications.models import Recipient, State

BATCH = 10_000
_READERS = 3
UNREACHED = (Recipient.Outcome.FAILED, Recipient.Outcome.ACCEPTED, Recipient.Outcome.VOICEMAIL)

# Channel, address, extension.
Line = tuple[str, str, str]


class Home(NamedTuple):
    address: str = ""
    city: str = ""
    latitude: float | None = None
    longitude: float | None = None


@dataclass(slots=True)
class Person:
    contact_id: int | None
    name: str
    language: str = "en"
    home: Home = Home()  # noqa: RUF009
    points: list[Line] = field(default_factory=list)


def named_contacts(agency: Agency, to: dict[str, Any], at: datetime) -> QuerySet[Contact]:
    """Those named outright, by group or by schedule, as opposed to by where they live."""
    ids = list(to.get("contacts", []))
    for key, tier in (("on_call", "primary"), ("backup", "backup")):
        for schedule in Schedule.objects.filter(agency=agency, slug__in=to.get(key, [])):
            ids += [contact.pk for contact in on_call(schedule, at, tier)]
    named = Q(pk__in=ids)
    if groups := to.get("groups"):
        members = Contact.groups.through.objects.filter(
            group__agency=agency, group__slug__in=groups
        )
        named |= Q(pk__in=members.values("contact"))
    if earlier := to.get("unreached"):
        # One that has expired may not yet have closed all its rows.
        lapsed = Q(outcome=Recipient.Outcome.PENDING, notification__state=State.EXPIRED)
        missed = Recipient.objects.filter(Q(outcome__in=UNREACHED) | lapsed, notification=earlier)
        named |= Q(pk__in=missed.values("contact"))
    return Contact.objects.filter(named, agency=agency, active=True)


def people(
    agency: Agency, to: dict[str, Any], at: datetime, who: Q, points: Q, in_order: bool = True
) -> Iterator[list[Person]]:
    """Each person once: the named first, then the area from the hazard outward.

    Just to count them, they are read faster in the order in which they are stored.
    """
    named = named_contacts(agency, to, at).order_by("pk").values_list("pk", flat=True)
    ids = np.fromiter(named.iterator(chunk_size=BATCH), dtype=np.int64)
    rows = np.column_stack([ids, np.zeros_like(ids)])
    if (area := area_of(agency, to)) is not None:
        rows = np.concatenate([rows, homes_in(agency, area, hazard_of(agency, to, area))])
        firsts = np.unique(rows[:, 0], return_index=True)[1]
        rows = rows[np.sort(firsts) if in_order else firsts]
    if "except_recipients_of" in to:
        told = Recipient.objects.filter(notification__in=to["except_recipients_of"])
        told_ids = told.exclude(contact=None).values_list("contact", flat=True)
        rows = rows[~np.isin(rows[:, 0], np.fromiter(told_ids.iterator(), dtype=np.int64))]
    batches = [rows[start : start + BATCH] for start in range(0, len(rows), BATCH)]
    if in_order or len(batches) < 2 or connection.in_atomic_block:
        yield from (_read(batch, who, points) for batch in batches)
        return
    # On connections of their own, so that the database reads one batch while we count another.
    with ThreadPoolExecutor(_READERS) as readers:
        yield from readers.map(lambda batch: _read_apart(batch, who, points), batches)


def _read_apart(rows: NDArray[np.int64], who: Q, points: Q) -> list[Person]:
    try:
        return _read(rows, who, points)
    finally:
        connection.close()


def opted_out(agency: Agency, lane: str = "") -> set[tuple[str, str]]:
    rows = OptOut.objects.of_lane(lane) if lane else OptOut.objects.all()
    return set(rows.filter(agency=agency).values_list("channel", "address"))


def _read(rows: NDArray[np.int64], who: Q, which_points: Q) -> list[Person]:
    ids, homes, nowhere = among(rows[:, 0].tolist()), _homes(rows), Home()
    contacts = Contact.objects.filter(who, pk__in=ids, active=True)
    found = {
        pk: Person(pk, shown_name(name, invented), language, homes.get(pk, nowhere), [])
        for pk, name, invented, language in fetch(contacts, "pk", "name", "invented", "language")
    }
    points = Point.objects.filter(which_points, contact__in=ids)
    points = points.exclude(problem=Point.Problem.MALFORMED)
    for row in fetch(points, "contact", "channel", "address", "extension"):
        if person := found.get(row[0]):
            person.points.append(row[1:])
    return [found[pk] for pk in rows[:, 0].tolist() if pk in found]


def _homes(rows: NDArray[np.int64]) -> dict[int, Home]:
    """The location that put each person in the area, or else their first."""
    by_area = rows[:, 1] != 0
    homes = {}
    for key, ids in (("pk__in", rows[by_area, 1]), ("contact__in", rows[~by_area, 0])):
        if len(ids):
            locations = Location.objects.filter(**{key: among(ids.tolist())}).order_by("-id")
            for row in fetch(locations, "contact", "address", "city", "latitude", "longitude"):
                homes[row[0]] = Home._make(row[1:])
    return homes
