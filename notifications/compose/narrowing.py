"""A call-out whose area has shrunk stops for the homes that it left."""

from collections import Counter
from typing import Any

from directory.base.bulk import among
from directory.base.locks import long_write
from directory.formats.geometry import read_area
from notifications.audience.area import homes_in
from notifications.channels.reports import Outcome, Report
from notifications.flow import lifecycle
from notifications.models import Notification, State, Status
from notifications.outbox.recorder import Recorder

_BATCH = 1000
_WAITING = (Status.QUEUED, Status.STANDBY, Status.SHARED)


@long_write()
def narrow(callout: Notification, area: dict[str, Any]) -> None:
    """Those who have been sent nothing leave it altogether, so that nobody knocks for them."""
    if callout.state != State.ACTIVE:
        return
    shape = read_area(area)
    inside = set(homes_in(callout.agency, shape, shape.centroid)[:, 0].tolist())
    callout.lock(barring_claims=True)
    everyone = callout.recipients.values_list("contact", flat=True)
    left = [pk for pk in everyone.iterator() if pk and pk not in inside]
    if callout.state != State.ACTIVE or not left:
        return
    # A line that someone who stays is waiting on is kept, whoever's name it is under.
    shared = callout.deliveries.filter(status=Status.SHARED).values_list("contact", "address")
    needed = {address for contact, address in shared if contact in inside}
    gone = sum(_drop(callout, left[at : at + _BATCH], needed) for at in range(0, len(left), _BATCH))
    if gone:
        callout.record("narrowed", f"Its area shrank. People who will not now be told: {gone:,}.")
    lifecycle.review(callout)


def _drop(callout: Notification, contacts: list[int], needed: set[str]) -> int:
    theirs = callout.deliveries.filter(contact__in=among(contacts))
    rows = list(theirs.values_list("pk", "contact", "status", "address"))
    tried = {
        contact
        for _, contact, status, address in rows
        if status not in _WAITING or address in needed
    }
    # Whoever shares a line that has been used has been told, and is owed any correction.
    used = callout.deliveries.filter(
        address__in={row[3] for row in rows if row[2] == Status.SHARED}
    )
    told = set(used.exclude(status__in=_WAITING).values_list("address", flat=True))
    tried |= {contact for _, contact, _, address in rows if address in told}
    untried = among([pk for pk in contacts if pk not in tried])
    people = callout.recipients.filter(contact__in=untried)
    outcomes = Counter(people.values_list("outcome", flat=True))
    callout.tally = dict(Counter(callout.tally) - outcomes)
    people.delete()
    callout.deliveries.filter(contact__in=untried).delete()
    theirs.filter(status=Status.STANDBY).exclude(address__in=needed).delete()
    rest = [pk for pk, contact, _, address in rows if contact in tried and address not in needed]
    if queued := list(
        theirs.filter(pk__in=rest, status=Status.QUEUED).values_list("pk", flat=True)
    ):
        Recorder(callout).apply([Report(pk, Outcome.WITHDRAWN) for pk in queued])
    return outcomes.total()
