"""Counting the lines that a call-out would use, by the column and not person by person.

It comes to what `Router` would decide for each of them.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from django.db.models import Func

from directory.base.bulk import columns
from directory.models import Channel, Point
from notifications.audience.finding import Found, contacts_around
from notifications.audience.people import opted_out
from notifications.audience.recipients import points_for
from notifications.models import Notification

SAMPLE = 900
_LINE = Func(
    "channel", "address", "extension", template="%(expressions)s", arg_joiner=" || ' ' || "
)


@dataclass
class Census:
    # By channel and language. A line that several people share counts once.
    lines: Counter[tuple[str, str]]
    # A sample of the phones that would be texted.
    numbers: list[str]
    reachable: int


def take_census(callout: Notification, found: Found) -> Census:
    contacts = found.homes.contact
    points = Point.objects.filter(points_for(callout), contact__among=contacts)
    points = points.exclude(problem=Point.Problem.MALFORMED).annotate(line=_LINE)
    kinds: dict[str, type] = {"contact": int, "line": str}
    if in_order := callout.strategy == Notification.Strategy.IN_ORDER:
        kinds |= {"id": int, "position": int}
    whose, lines, *order = columns(points, **kinds)
    by_id = np.argsort(contacts)
    places = by_id[np.searchsorted(contacts[by_id], whose)]
    used = np.lexsort((*order, places))
    if blocked := {" ".join(one) for one in opted_out(callout.agency, callout.lane)}:
        used = used[[line.rpartition(" ")[0] not in blocked for line in lines[used]]]
    each_first = used[np.diff(places[used], prepend=-1) != 0]
    used = each_first if in_order else used
    used = used[np.unique(np.fromiter(map(hash, lines), np.int64)[used], return_index=True)[1]]

    others = contacts_around(callout.agency, contacts).exclude(language="en")
    speakers, speaks = columns(others, id=int, language=str)
    initials, counts = lines[used].astype("U1"), Counter[tuple[str, str]]()
    for channel in callout.channels:
        owners = whose[used[initials == channel[0]]]
        counts[channel, "en"] = len(owners)
        for language in set(speaks):
            count = int(np.isin(owners, speakers[speaks == language]).sum())
            counts.update({(channel, language): count, (channel, "en"): -count})
    texted = lines[used[initials == Channel.SMS[0]]]
    sample = [line.split(" ")[1] for line in texted[:: len(texted) // SAMPLE + 1]]
    return Census(+counts, sample, len(each_first))
