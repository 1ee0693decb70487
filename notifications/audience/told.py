"""The audience of a correction: exactly the addresses that the original may have reached."""

from collections import Counter
from itertools import groupby
from operator import itemgetter

import numpy as np
from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from numpy.typing import NDArray

from directory.base.bulk import columns, fetch
from notifications.audience.area import Homes
from notifications.audience.finding import Found
from notifications.audience.people import Home, Person
from notifications.audience.survey import Survey
from notifications.models import Delivery, Notification, Recipient, Result, Status

MAY_HAVE_ARRIVED = Q(sent_at__isnull=False) & (
    ~Q(result__in=[Result.FAILED, Result.UNSENT])
    | Q(error="no-response")
    | Q(answered_at__isnull=False)
)


def _lines(sends: list[Notification]) -> tuple[QuerySet[Delivery], Exists]:
    # An order can outlast the record of someone who asked to be deleted.
    rows = Delivery.objects.filter(notification__in=sends).exclude(Q(contact=None) | Q(address=""))
    same = {name: OuterRef(name) for name in ("address", "channel", "extension")}
    return rows, Exists(rows.filter(MAY_HAVE_ARRIVED, **same))


def find_told(sends: list[Notification]) -> Found:
    """In the original's order, which is nearest the hazard first."""
    rows, went = _lines(sends)
    told = [rows.filter(MAY_HAVE_ARRIVED), rows.filter(went, status=Status.SHARED)]
    ids = np.concatenate([columns(some, contact=int)[0] for some in told])
    people = Recipient.objects.filter(notification__in=sends).exclude(contact=None)
    order, contacts = columns(people, id=int, contact=int)
    contacts = contacts[np.argsort(order)]
    contacts = contacts[np.sort(np.unique(contacts, return_index=True)[1])]
    return Found(Homes.unknown(contacts[np.isin(contacts, ids)]), None)


def read_told(sends: list[Notification], contacts: NDArray[np.int64]) -> list[Person]:
    """As they were then, whatever has become of them in the directory."""
    rows, went = _lines(sends)
    lines = rows.filter(went, contact__among=contacts).exclude(status=Status.STANDBY)
    details = ("contact", "language", "channel", "address", "extension")
    theirs = fetch(lines.order_by("contact_id", "pk"), *details)
    found = {pk: list(some) for pk, some in groupby(theirs, itemgetter(0))}
    people = Recipient.objects.filter(notification__in=sends, contact__among=contacts).order_by(
        "-pk"
    )
    home = ("address", "city", "latitude", "longitude")
    known = {row[0]: row[1:] for row in fetch(people, "contact", "name", *home)}
    return [
        Person(pk, known[pk][0], its[0][1], Home(*known[pk][1:]), [row[2:] for row in its])
        for pk in contacts.tolist()
        if (its := found.get(pk))
    ]


def count_told(sends: list[Notification]) -> tuple[Survey, Counter[tuple[str, str]]]:
    """Their head count, and their lines by channel and language."""
    survey = Survey(sends[0].agency, {})
    survey.people = len(find_told(sends))
    went = Delivery.objects.filter(MAY_HAVE_ARRIVED, notification__in=sends).order_by()
    lines = went.values_list("channel", "language").annotate(Count("address", distinct=True))
    return survey, Counter({(channel, language): count for channel, language, count in lines})
