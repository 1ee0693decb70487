"""Taking out of a call-out the homes that its area has left, a few hundred at a time.

Those who have been sent nothing leave it altogether, so that nobody knocks for them.
"""

from collections import Counter
from collections.abc import Callable, Collection

import shapely

from directory.base.bulk import fetch
from directory.models import Location
from notifications.audience.area import Homes
from notifications.channels.reports import Outcome, Report
from notifications.models import Backlog, Notification, State, Status
from notifications.outbox.recorder import Recorder

_BATCH = 400
_WAITING = (Status.QUEUED, Status.STANDBY, Status.SHARED)
# In the tally until the last step, which reports it.
_GONE = "narrowed"


def next_step(callout: Notification, step: Backlog) -> Callable[[], None]:
    """Works it out, and returns what is then to be done under the call-out's lock."""
    area = shapely.from_wkb(bytes(step.data))
    later = callout.recipients.filter(contact__gt=step.after).order_by("contact_id")
    batch = [pk for (pk,) in fetch(later[:_BATCH], "contact")]
    left = sorted(set(batch) - _inside(area, batch))

    def commit() -> None:
        tally = dict(callout.tally)
        gone, going = tally.pop(_GONE, 0), callout.state == State.ACTIVE
        callout.tally = tally
        callout.recipients.filter(contact__among=batch, left_area=True).update(left_area=False)
        if left and going:
            gone += _drop(callout, left, area)
        if len(batch) == _BATCH and going:
            callout.backlog.create(job=step.job, after=batch[-1], data=step.data)
            callout.tally |= {_GONE: gone}
        elif gone:
            words = f"Its area shrank. People who will not now be told: {gone:,}."
            callout.record("narrowed", words)

    return commit


def _inside(area: shapely.Geometry, contacts: Collection[int]) -> set[int]:
    homes = Homes.of(Location.objects.filter(contact__among=contacts))
    shapely.prepare(area)
    return set(homes.contact[shapely.intersects_xy(area, homes.longitude, homes.latitude)].tolist())


def _drop(callout: Notification, contacts: list[int], area: shapely.Geometry) -> int:
    theirs = callout.deliveries.filter(contact__among=contacts)
    # Locked, so that a claim cannot take a row that is about to go.
    rows = list(theirs.select_for_update().values_list("pk", "contact", "status", "address"))
    # A line that someone who stays is waiting on is kept, whoever's name it is under.
    lines = callout.deliveries.filter(address__among=[row[3] for row in rows])
    sharers = fetch(lines.filter(status=Status.SHARED), "contact", "address")
    staying = _inside(area, {contact for contact, _ in sharers})
    needed = {address for contact, address in sharers if contact in staying}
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
    untried = [pk for pk in contacts if pk not in tried]
    people = callout.recipients.filter(contact__among=untried)
    outcomes = Counter(people.values_list("outcome", flat=True))
    callout.tally = dict(Counter(callout.tally) - outcomes)
    people.delete()
    callout.recipients.filter(contact__among=contacts).update(left_area=True)
    callout.deliveries.filter(contact__among=untried).delete()
    theirs.filter(status=Status.STANDBY).exclude(address__in=needed).delete()
    rest = [pk for pk, contact, _, address in rows if contact in tried and address not in needed]
    if queued := list(
        theirs.filter(pk__in=rest, status=Status.QUEUED).values_list("pk", flat=True)
    ):
        Recorder(callout).apply([Report(pk, Outcome.WITHDRAWN) for pk in queued])
    return outcomes.total()
