"""The audience of an update: everyone whom the thread was meant for, and whoever it adds."""

from contextlib import suppress
from typing import Any

import numpy as np
import shapely
from django.core.exceptions import ValidationError
from numpy.typing import NDArray

from directory.base.bulk import columns
from directory.models import Agency
from notifications.audience.area import Homes, Scene, scene_of
from notifications.audience.finding import NAMED_KEYS, Found, find_people
from notifications.audience.recipients import who_may_get
from notifications.audience.told import find_told
from notifications.models import Notification, Recipient


def joint_scene(agency: Agency, audiences: list[dict[str, Any]]) -> Scene | None:
    """Their areas together, around the first one's hazard."""
    scenes = []
    for to in audiences:
        with suppress(ValidationError):  # Its facility is gone. Its people are still known.
            scenes += [scene] if (scene := scene_of(agency, to)) else []
    if not scenes:
        return None
    return Scene(shapely.union_all([one.area for one in scenes]), scenes[0].hazard)


def _joint_names(audiences: list[dict[str, Any]]) -> dict[str, Any]:
    named = {
        key: sorted({one for to in audiences for one in to.get(key, [])}) for key in NAMED_KEYS
    }
    return {key: names for key, names in named.items() if names}


def joint_audience(agency: Agency, audiences: list[dict[str, Any]]) -> dict[str, Any]:
    audiences = [to for to in audiences if to]
    if len(audiences) < 2:
        return audiences[0] if audiences else {}
    to = _joint_names(audiences)
    if scene := joint_scene(agency, audiences):
        to["area"] = shapely.geometry.mapping(scene.area)
        to["hazard"] = {"latitude": scene.hazard.y, "longitude": scene.hazard.x}
    return to


def find_earlier(update: Notification, sends: list[Notification]) -> tuple[Found, int]:
    """The people of these sends, and how many of them, at the front, have been sent nothing.

    Those go first, or frequent updates would never get to the far end of the area. An order also
    takes in whoever has since signed up inside it.
    """
    agency, at, who = update.agency, update.send_at, who_may_get(update)
    audiences, ids = [one.to for one in sends], [one.pk for one in sends]
    scene = joint_scene(agency, audiences)
    there = find_people(agency, _joint_names(audiences), at, scene, who, cities=True)
    listed = find_people(agency, {"recipients_of": ids}, at, None, who, cities=True)
    if not update.until_lifted:
        there = there.only(np.isin(there.homes.contact, listed.homes.contact))
    found = joined(there, without(listed, there))
    told = np.isin(found.homes.contact, find_told(sends).homes.contact)
    order = np.lexsort((_places_in_line(found.homes.contact, ids), told))
    return found.only(order), int((~told).sum())


def _places_in_line(contacts: NDArray[np.int64], sends: list[int]) -> NDArray[np.int64]:
    """In the earlier sends. Whoever had none comes after."""
    rows = Recipient.objects.filter(notification__in=sends).exclude(contact=None)
    written, whose = columns(rows, id=int, contact=int)
    known, first = np.unique(whose[np.argsort(written)], return_index=True)
    places, were_there = np.full(len(contacts), len(whose)), np.isin(contacts, known)
    places[were_there] = first[np.searchsorted(known, contacts[were_there])]
    return places


def without(found: Found, others: Found) -> Found:
    return found.only(~np.isin(found.homes.contact, others.homes.contact))


def joined(first: Found, then: Found) -> Found:
    return Found(Homes.joined([first.homes, then.homes]), first.scene or then.scene)
