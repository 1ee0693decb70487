"""Counting the lines that a call-out would use, by the column and not person by person.

It comes to what `Router` would decide for each of them.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from directory.base.bulk import among, columns
from directory.models import Channel, Point
from notifications.audience.finding import Found, contacts_around
from notifications.audience.people import opted_out
from notifications.audience.recipients import points_for
from notifications.models import Notification


@dataclass
class Census:
    # By channel and language. A line that several people share counts once.
    lines: Counter[tuple[str, str]]
    # The phones that would be texted.
    numbers: list[str]
    reachable: int


def take_census(callout: Notification, found: Found) -> Census:
    contacts = found.homes.contact
    points = Point.objects.filter(points_for(callout), contact__in=among(contacts.tolist()))
    kinds: dict[str, type] = {"contact": int, "channel": str, "address": str, "extension": str}
    if in_order := callout.strategy == Notification.Strategy.IN_ORDER:
        kinds |= {"id": int, "position": int}
    whose, channels, addresses, extensions, *order = columns(
        points.exclude(problem=Point.Problem.MALFORMED), **kinds
    )
    by_id = np.argsort(contacts)
    places = by_id[np.searchsorted(contacts, whose, sorter=by_id)]
    used = np.lexsort((*order, places))
    if blocked := opted_out(callout.agency, callout.lane):
        stopped = map(blocked.__contains__, zip(channels, addresses, strict=True))
        used = used[~np.fromiter(stopped, bool, len(whose))[used]]
    each_first = used[np.unique(places[used], return_index=True)[1]]
    used = each_first if in_order else used
    lines = np.fromiter(map(hash, zip(channels, addresses, extensions, strict=True)), np.int64)
    used = used[np.unique(lines[used], return_index=True)[1]]

    others = contacts_around(callout.agency, contacts).exclude(language="en")
    speaks = dict(
        zip(*(one.tolist() for one in columns(others, id=int, language=str)), strict=True)
    )
    languages = [speaks.get(pk, "en") for pk in whose[used].tolist()]
    texted = addresses[used[channels[used] == Channel.SMS.value]].tolist()
    return Census(Counter(zip(channels[used], languages, strict=True)), texted, len(each_first))
