"""Who an audience is, read in batches so that a million people fit in a small worker."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from django.db.models import Q
from numpy.typing import NDArray

from directory.base.bulk import fetch
from directory.models import Agency, Contact, Location, OptOut, Point
from directory.models.contacts import shown_name
from notifications.audience.area import scene_of
from notifications.audience.finding import find_people

BATCH = 10_000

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


def people(
    agency: Agency, to: dict[str, Any], at: datetime, who: Q, points: Q, in_order: bool = True
) -> Iterator[list[Person]]:
    """Each person once: the named first, then the area from the hazard outward.

    Just to count them, they are read faster in the order in which they are stored.
    """
    rows = find_people(agency, to, at, scene_of(agency, to)).rows
    if not in_order:
        rows = rows[np.argsort(rows[:, 0])]
    for start in range(0, len(rows), BATCH):
        yield read_people(rows[start : start + BATCH], who, points)


def opted_out(
    agency: Agency, lane: str = "", addresses: list[str] | None = None
) -> set[tuple[str, str]]:
    rows = OptOut.objects.of_lane(lane) if lane else OptOut.objects.all()
    if addresses is not None:
        rows = rows.filter(address__among=addresses)
    return set(rows.filter(agency=agency).values_list("channel", "address"))


def read_people(rows: NDArray[np.int64], who: Q, which_points: Q) -> list[Person]:
    ids, homes, nowhere = rows[:, 0], _homes(rows), Home()
    contacts = Contact.objects.filter(who, pk__among=ids, active=True)
    found = {
        pk: Person(pk, shown_name(name, invented), language, homes.get(pk, nowhere), [])
        for pk, name, invented, language in fetch(contacts, "pk", "name", "invented", "language")
    }
    points = Point.objects.filter(which_points, contact__among=ids)
    points = points.exclude(problem=Point.Problem.MALFORMED)
    for row in fetch(points, "contact", "channel", "address", "extension"):
        if person := found.get(row[0]):
            person.points.append(row[1:])
    return [found[pk] for pk in rows[:, 0].tolist() if pk in found]


def _homes(rows: NDArray[np.int64]) -> dict[int, Home]:
    """The location that put each person in the area, or else their first."""
    homes = _read_homes(Q(pk__among=rows[rows[:, 1] != 0, 1]))
    # An edit may have replaced that location since they were found.
    return homes | _read_homes(Q(contact__among=rows[~np.isin(rows[:, 0], list(homes)), 0]))


def _read_homes(which: Q) -> dict[int, Home]:
    locations = Location.objects.filter(which).order_by("-id")
    found = fetch(locations, "contact", "address", "city", "latitude", "longitude")
    return {row[0]: Home._make(row[1:]) for row in found}
