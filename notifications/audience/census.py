"""Counting the lines that a call-out would use, by the column and not person by person.

It comes to what `Router` would decide for each of them.
"""

from collections import Counter
from dataclasses import dataclass
from functools import partial

import numpy as np

from directory.base.bulk import columns, side_by_side
from directory.models import Channel, Point
from notifications.audience.finding import Found, contacts_around
from notifications.audience.people import opted_out
from notifications.audience.recipients import points_for
from notifications.models import Notification

_MANY = 20_000


@dataclass
class Census:
    # By channel and language. A line that several people share counts once.
    lines: Counter[tuple[str, str]]
    # The phones that would be texted.
    numbers: list[str]
    reachable: int


def take_census(callout: Notification, found: Found) -> Census:
    contacts = found.homes.contact
    points = Point.objects.filter(points_for(callout)).exclude(problem=Point.Problem.MALFORMED)
    kinds: dict[str, type] = {"contact": int, "channel": str, "address": str, "extension": str}
    if in_order := callout.strategy == Notification.Strategy.IN_ORDER:
        kinds |= {"id": int, "position": int}
    by_id = np.argsort(contacts)
    parts = np.array_split(contacts[by_id], 3 if len(contacts) > _MANY else 1)
    read = side_by_side(
        *(partial(columns, points.filter(contact__among=some), **kinds) for some in parts)
    )
    whose, channels, addresses, extensions, *order = map(np.concatenate, zip(*read, strict=True))
    places = by_id[np.searchsorted(contacts[by_id], whose)]
    used = np.lexsort((*order, places))
    if blocked := opted_out(callout.agency, callout.lane):
        stopped = map(blocked.__contains__, zip(channels, addresses, strict=True))
        used = used[~np.fromiter(stopped, bool, len(whose))[used]]
    each_first = used[np.unique(places[used], return_index=True)[1]]
    used = each_first if in_order else used
    lines = np.fromiter(map(hash, zip(channels, addresses, extensions, strict=True)), np.int64)
    used = used[np.unique(lines[used], return_index=True)[1]]

    others = contacts_around(callout.agency, contacts).exclude(language="en")
    speakers, speaks = columns(others, id=int, language=str)
    lines_by, texts = Counter[tuple[str, str]](), used[:0]
    for channel in callout.channels:
        its = used[channels[used] == str(channel)]
        texts = its if channel == Channel.SMS else texts
        lines_by[channel, "en"] = len(its)
        for language in set(speaks):
            count = int(np.isin(whose[its], speakers[speaks == language]).sum())
            lines_by.update({(channel, language): count, (channel, "en"): -count})
    return Census(+lines_by, addresses[texts].tolist(), len(each_first))
