"""Who was missed and why, in the order in which a team would knock."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from directory.models import Channel, Need, OptOut, Point
from directory.places.addresses.streets import name_key, split_address
from notifications.audience.finding import UNREACHED
from notifications.channels.errors import explain
from notifications.inbox.items import open_items, pleas_about
from notifications.inbox.threads import Thread
from notifications.models import Notification, Recipient, Reply, Result, Status
from notifications.models import thread as threads

BATCH = 2000
Outcome = Recipient.Outcome
_RESULTS: dict[str, str] = {
    Result.VOICEMAIL: "left on voicemail",
    Result.ACCEPTED: "sent, with no receipt",
    Result.UNSENT: "stopped before it was sent",
    Result.DELIVERED: "delivered",
    Result.CONFIRMED: "confirmed",
}
_STATUSES: dict[str, str] = {
    Outcome.PENDING: "pending",
    Outcome.DELIVERED: "reached",
    Outcome.CONFIRMED: "reached",
}


class Door(NamedTuple):
    city: str
    street: str
    number: str
    unit: str
    address: str
    name: str
    status: str  # "needs help", "may need help", "missed", "reached", or "pending" while we try.
    reason: str
    phones: str
    contact: int | None
    latitude: float | None
    longitude: float | None
    needs: str = ""


def doors(notification: Notification) -> Iterator[Door]:
    """Those who asked for help, those with a need, and the rest, each by city, street and house.

    With no address, they are last.
    """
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
        needs = Need.objects.filter(contact=plea.contact_id or 0).values_list("kind", flat=True)
        yield Door(*where, plea.name, status, reason, *who, Need.in_words(list(needs)))


def missed(notification: Notification) -> QuerySet[Recipient]:
    """Whoever a resend or an update has since reached needs no visit."""
    thread = threads.Thread(notification)
    same = thread.warnings if notification in thread.warnings else notification.later_sends()
    rows = notification.recipients.filter(outcome__in=[*UNREACHED, Outcome.PENDING])
    reached = Recipient.objects.filter(
        notification__in=[one for one in same if one.pk > notification.pk],
        contact=OuterRef("contact"),
        outcome__in=[Outcome.DELIVERED, Outcome.CONFIRMED],
    )
    return rows.filter(~Exists(reached))


def in_need(notification: Notification) -> QuerySet[Recipient]:
    """Those for whom being reached may not be enough, until they answer that they are all right."""
    if not notification.is_warning or notification.corrects_id:
        return notification.recipients.none()
    needs = Need.objects.filter(contact__agency=notification.agency_id)
    cannot_leave = Q(contact__in=needs.exclude(kind=Need.Kind.HEARING).values("contact"))
    unsure = Q(contact__in=needs.values("contact")) & ~Q(outcome=Outcome.CONFIRMED)
    fine = [n for n, choice in enumerate(notification.choices, 1) if not choice["help"]]
    return notification.recipients.filter(cannot_leave | unsure).exclude(choice__in=fine)


def _unsorted(notification: Notification) -> Iterator[tuple[str, str]]:
    columns = ("contact", "name", "outcome", "address", "city", "latitude", "longitude")
    wanted = missed(notification) | in_need(notification)
    rows, after = wanted.order_by("contact_id").values_list(*columns), 0
    # Short queries along the index, so that nothing is held open while a call-out is running.
    while batch := list(rows.filter(contact__gt=after)[:BATCH]):
        after = batch[-1][0]
        ids = [row[0] for row in batch]
        tried, (phones, blocked) = _attempts(notification, ids), _points(notification, ids)
        needs = defaultdict(list)
        for contact, kind in Need.objects.filter(contact__among=ids).values_list("contact", "kind"):
            needs[contact].append(kind)
        for contact, name, outcome, address, city, latitude, longitude in batch:
            home = split_address(address)
            status = _STATUSES.get(outcome, "missed")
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
            theirs = needs[contact]
            rank = min(map(Need.Kind.values.index, theirs), default=len(Need.Kind))
            yield (
                "\t".join([str(rank), "0" if street else "1", *place]),
                json.dumps([*door, called, contact, latitude, longitude, Need.in_words(theirs)]),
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
