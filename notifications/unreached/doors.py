"""Who was missed and why, in the order in which a team would knock."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from directory.models import Channel, OptOut, Point
from directory.places.addresses.streets import name_key, split_address
from notifications.audience.finding import UNREACHED
from notifications.channels.errors import explain
from notifications.inbox.items import open_items, pleas_about
from notifications.inbox.threads import Thread
from notifications.models import Notification, Recipient, Reply, Result, Status

BATCH = 2000
Outcome = Recipient.Outcome
_RESULTS: dict[str, str] = {
    Result.VOICEMAIL: "left on voicemail",
    Result.ACCEPTED: "sent, with no receipt",
    Result.UNSENT: "stopped before it was sent",
}


class Door(NamedTuple):
    city: str
    street: str
    number: str
    unit: str
    address: str
    name: str
    status: str  # "needs help", "may need help", "missed", or "pending" while we try.
    reason: str
    phones: str
    contact: int | None
    latitude: float | None
    longitude: float | None


def doors(notification: Notification) -> Iterator[Door]:
    """Those who asked for help, and then by city, street and house. With no address, last."""
    pleading = list(_pleading(notification))
    yield from pleading
    listed = {door.contact for door in pleading}
    # A nameless SQLite database sorts on disk, in little memory, and vanishes when closed.
    with closing(sqlite3.connect("")) as scratch:
        scratch.execute("CREATE TABLE doors (place, door)")
        scratch.executemany("INSERT INTO doors VALUES (?, ?)", _unsorted(notification))
        for (stored,) in scratch.execute("SELECT door FROM doors ORDER BY place"):
            if (door := Door(*json.loads(stored))).contact not in listed:
                yield door


def _pleading(notification: Notification) -> Iterator[Door]:
    """Plain pleas first, in the order in which they came, with all that they have said since."""
    pleas = pleas_about(notification)
    said = open_items(notification.agency_id).filter(sender__in=pleas.values("sender"))
    threads: dict[str, list[Reply]] = defaultdict(list)
    for reply in said.select_related("notification").defer("notification__to").order_by("pk"):
        threads[reply.sender].append(reply)
    for thread in sorted(map(Thread, threads.values()), key=lambda t: not t.lead.is_plain_plea):
        plea, words = thread.lead, "; ".join(f"“{one.words}”" for one in thread.shown)
        home = split_address(plea.address)
        where = (plea.city, home.street, home.number, home.unit, plea.address)
        reason = f"{words} (assigned to {thread.assigned_to})" if thread.assigned_to else words
        who = (_dialed(plea.sender), plea.contact_id, plea.latitude, plea.longitude)
        status = "needs help" if plea.is_plain_plea else "may need help"
        yield Door(*where, plea.name, status, reason, *who)


def missed(notification: Notification) -> QuerySet[Recipient]:
    """Whoever a resend has since reached needs no visit."""
    rows = notification.recipients.filter(outcome__in=[*UNREACHED, Outcome.PENDING])
    reached = Recipient.objects.filter(
        notification__in=notification.later_sends(),
        contact=OuterRef("contact"),
        outcome__in=[Outcome.DELIVERED, Outcome.CONFIRMED],
    )
    return rows.filter(~Exists(reached))


def _unsorted(notification: Notification) -> Iterator[tuple[str, str]]:
    columns = ("contact", "name", "outcome", "address", "city", "latitude", "longitude")
    rows, after = missed(notification).order_by("contact_id").values_list(*columns), 0
    # Short queries along the index, so that nothing is held open while a call-out is running.
    while batch := list(rows.filter(contact__gt=after)[:BATCH]):
        after = batch[-1][0]
        ids = [row[0] for row in batch]
        tried, (phones, blocked) = _attempts(notification, ids), _points(notification, ids)
        for contact, name, outcome, address, city, latitude, longitude in batch:
            home = split_address(address)
            status = "pending" if outcome == Outcome.PENDING else "missed"
            untried = "opted out" if contact in blocked else "no usable number or address"
            reason = "; ".join(dict.fromkeys(tried[contact].values())) or untried
            called = ", ".join(dict.fromkeys(phones[contact]))
            door = (city, home.street, home.number, home.unit, address, name, status, reason)
            street, house, number = home.order
            place = [
                name_key(city) or "~",
                street,
                f"{house:012}",
                number,
                f"{home.unit:>20}",
                name,
            ]
            yield (
                "\t".join(["0" if street else "1", *place]),
                json.dumps([*door, called, contact, latitude, longitude]),
            )


def _attempts(notification: Notification, ids: list[int]) -> dict[int, dict[Any, str]]:
    """The last word on each of a person's lines, though it be under a housemate's name."""
    deliveries = notification.deliveries.exclude(status=Status.STANDBY).order_by("pk")
    columns = ("contact", "channel", "address", "extension", "status", "result", "error")
    own = list(deliveries.filter(contact__among=ids).values_list(*columns))
    shared = {row[2] for row in own if row[4] == Status.SHARED}
    others = deliveries.filter(address__in=shared).values_list(*columns)
    latest = {row[1:4]: row[4:] for row in (*own, *others) if row[4] != Status.SHARED}
    tried: dict[int, dict[Any, str]] = defaultdict(dict)
    for row in own:
        tried[row[0]][row[1:4]] = f"{row[1]}: {_fate(*latest.get(row[1:4], row[4:]))}"
    return tried


def _fate(status: str, result: str, error: str) -> str:
    if result == Result.FAILED:
        return explain(error)
    waiting = "not yet sent" if status == Status.QUEUED else "sent, awaiting the result"
    return _RESULTS.get(result, waiting)


def _points(notification: Notification, ids: list[int]) -> tuple[dict[int, list[str]], set[int]]:
    """Each person's phone numbers, and who has opted out of a channel that was used."""
    phones, blocked = defaultdict(list), set()
    opted_out = OptOut.objects.filter(
        agency=notification.agency_id, channel=OuterRef("channel"), address=OuterRef("address")
    )
    points = Point.objects.filter(contact__among=ids).annotate(out=Exists(opted_out))
    for contact, channel, address, out in points.values_list(
        "contact", "channel", "address", "out"
    ):
        if out and channel in notification.channels:
            blocked.add(contact)
        if not out and channel != Channel.EMAIL:
            phones[contact].append(_dialed(address))
    return phones, blocked


def _dialed(number: str) -> str:
    return f"({number[2:5]}) {number[5:8]}-{number[8:]}" if number.startswith("+1") else number
