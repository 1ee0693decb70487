"""Finding who is in an audience, as columns of ids, so that a million take a second or two."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
import shapely
from django.db.models import Q, QuerySet
from numpy.typing import NDArray

from directory.base.bulk import columns
from directory.formats.geometry import meters_from
from directory.models import Agency, Contact, Location
from directory.oncall.models import Schedule
from directory.oncall.roster import on_call
from notifications.audience.area import Homes, Scene, find_homes, has_more_homes
from notifications.audience.packing import unpack_rows, unpack_scene
from notifications.models import Backlog, Recipient, State

UNREACHED = (Recipient.Outcome.FAILED, Recipient.Outcome.ACCEPTED, Recipient.Outcome.VOICEMAIL)
NAMED_KEYS = ("contacts", "groups", "on_call", "backup")
_FIRST_RING_METERS = 250
# Past this many people, it is quicker to read through the agency than to look each one up.
_MANY = 30_000


@dataclass
class Found:
    """Each person once: the named first, then the area from the hazard outward."""

    homes: Homes
    scene: Scene | None
    # Otherwise these are only the first in line.
    whole: bool = True

    def __len__(self) -> int:
        return len(self.homes.contact)

    @property
    def rows(self) -> NDArray[np.int64]:
        """Of contact and home."""
        return np.column_stack([self.homes.contact, self.homes.id])

    def only(self, which: NDArray[Any]) -> "Found":
        return Found(self.homes.take(which), self.scene, self.whole)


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
    if sends := to.get("recipients_of"):
        named |= Q(pk__among=np.unique(recipients_of(sends)))
    if earlier := to.get("unreached"):
        # One that has expired may not yet have written or closed all its rows.
        named |= Q(pk__among=_unwritten([earlier]))
        lapsed = Q(outcome=Recipient.Outcome.PENDING, notification__state=State.EXPIRED)
        missed = Recipient.objects.filter(Q(outcome__in=UNREACHED) | lapsed, notification=earlier)
        named |= Q(pk__in=missed.values("contact"))
    return Contact.objects.filter(named, agency=agency, active=True)


def find_people(
    agency: Agency,
    to: dict[str, Any],
    at: datetime,
    scene: Scene | None,
    who: Q | None = None,
    enough: int | None = None,
    cities: bool = False,
) -> Found:
    """With `enough`, it may stop once it has found more than that many."""
    who, told = who or Q(), recipients_of(to.get("except_recipients_of", []))
    named = named_contacts(agency, to, at).filter(who)
    if enough is not None:
        most = enough + len(told) + 1
        ids = np.array(named.order_by("pk").values_list("pk", flat=True)[:most], np.int64)
    else:
        ids = np.sort(columns(named, id=int)[0])
    ids = ids[~np.isin(ids, told)]
    first = _first_homes(ids) if cities else Homes.unknown(ids)
    if enough is not None and len(ids) > enough:
        return Found(first, scene, whole=False)
    if scene is None:
        return Found(first, scene)
    for meters in _rings(agency, scene, enough):
        homes = find_homes(agency, *scene, meters, cities)
        places = np.sort(np.unique(homes.contact, return_index=True)[1])
        left_out = np.concatenate([ids, told, _not_among(agency, homes.contact, who)])
        homes = homes.take(places[~np.isin(homes.contact[places], left_out)])
        if enough is not None and len(ids) + len(homes.contact) > enough:
            break
    return Found(Homes.joined([first, homes]), scene, whole=meters == np.inf)


def _rings(agency: Agency, scene: Scene, enough: int | None) -> list[float]:
    """Ever greater distances from the hazard. The last takes in the whole area."""
    if enough is None or not has_more_homes(agency, scene.area, enough):
        return [np.inf]
    edge = shapely.get_coordinates(shapely.shortest_line(scene.area, scene.hazard))[:1]
    nearest = meters_from(scene.hazard, *edge.T)[0]
    farthest = meters_from(scene.hazard, *shapely.get_coordinates(scene.area.envelope).T).max()
    rings = nearest + _FIRST_RING_METERS * 2.0 ** np.arange(14)
    return [*rings[rings < farthest], np.inf]


def _not_among(agency: Agency, contacts: NDArray[np.int64], who: Q) -> NDArray[np.int64]:
    around = contacts_around(agency, contacts)
    barred = [around.filter(active=False), around.exclude(who) if who else around.none()]
    return np.concatenate([columns(some, id=int)[0] for some in barred])


def contacts_around(agency: Agency, ids: NDArray[np.int64]) -> QuerySet[Contact]:
    """These contacts, and perhaps others."""
    if len(ids) > _MANY:
        return Contact.objects.filter(agency=agency)
    return Contact.objects.filter(pk__among=ids)


def _first_homes(contacts: NDArray[np.int64]) -> Homes:
    theirs = Homes.of(Location.objects.filter(contact__among=contacts), cities=True)
    homes = Homes.joined([theirs.take(np.argsort(theirs.id)), Homes.unknown(contacts)])
    return homes.take(np.unique(homes.contact, return_index=True)[1])


def recipients_of(notifications: list[int]) -> NDArray[np.int64]:
    """Their contacts' ids, with those still to be written."""
    return np.concatenate([_unwritten(notifications), _written(notifications)])


def _written(notifications: list[int]) -> NDArray[np.int64]:
    rows = Recipient.objects.filter(notification__in=notifications).exclude(contact=None)
    return columns(rows, contact=int)[0]


def _unwritten(notifications: list[int]) -> NDArray[np.int64]:
    """Read these before those who are written."""
    told, backlog = [np.empty(0, np.int64)], Backlog.objects.filter(notification__in=notifications)
    # In the order in which people pass from one to the next, so that none slips by.
    for step in backlog.filter(job=Backlog.Job.LIST).select_related("notification__agency"):
        one = step.notification
        everyone = find_people(one.agency, one.to, one.send_at, unpack_scene(step.data)).homes[0]
        told.append(everyone[~np.isin(everyone, _written([one.pk]))])
    slices = backlog.filter(job=Backlog.Job.WRITE).values_list("data", flat=True)
    told += [unpack_rows(data)[:, 0] for data in slices]
    return np.concatenate(told)
