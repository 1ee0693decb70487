"""Short cuts for what happens to most of a call-out's rows. The Recorder does all the rest.

Each leaves the rows just as the Recorder would, at a tenth of the cost. Use under the call-out's
lock; the caller saves it.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from django.db.models import Max

from directory.base.bulk import fetch, update_rows
from directory.models import Channel
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import route_of
from notifications.models import Delivery, Kind, Notification, Recipient, Result, Status
from notifications.outbox.health import Evidence

_BELOW_DELIVERED = ("pending", "failed", "accepted", "voicemail")
# The status, result and lease of a text to which a good receipt adds nothing.
_NO_NEWS = ((Status.ACCEPTED, "", None), (Status.CLOSED, Result.DELIVERED, None))


def is_plain(callout: Notification) -> bool:
    """Whether no row of it waits on another, and no feature watches them."""
    at_once = callout.strategy == Notification.Strategy.AT_ONCE
    return callout.kind == Kind.CALLOUT and at_once and not callout.purpose


def deliver_texts(
    callout: Notification, reports: Sequence[Report], evidence: Evidence
) -> list[Report]:
    """Take the receipts of texts that went well at the first try. Returns the other reports."""
    news: dict[int, list[Report]] = defaultdict(list)
    for report in reports:
        news[report.delivery_id].append(report)
    rows = Delivery.objects.filter(pk__among=list(news), channel=Channel.SMS)
    columns = ("pk", "contact", "address", "provider_id", "status", "result", "lease_until")
    found = fetch(rows.filter(attempt=1, error=""), *columns)
    shared = _shared(callout, [row[2] for row in found])
    delivered, taken = [], set()
    for pk, contact, address, known_id, status, result, leased in found:
        said = {(report.outcome, report.provider_id) for report in news[pk]}
        its = known_id or news[pk][0].provider_id
        if address in shared or not said <= {(Outcome.ACCEPTED, its), (Outcome.DELIVERED, its)}:
            continue
        under_way = status in (Status.SENDING, Status.ACCEPTED) and not result
        if under_way and (Outcome.DELIVERED, its) in said:
            delivered.append((pk, its, contact))
            taken.add(pk)
        elif known_id and (status, result, leased) in _NO_NEWS:
            taken.add(pk)
    if delivered:
        _close_as_delivered(callout, delivered, evidence)
    return [report for report in reports if report.delivery_id not in taken]


def _close_as_delivered(
    callout: Notification, texts: list[tuple[int, str, int]], evidence: Evidence
) -> None:
    rows = Delivery.objects.filter(pk__among=[pk for pk, _, _ in texts])
    for index, sent_at in rows.values_list("route").annotate(Max("sent_at")):
        if route := route_of(Channel.SMS, callout.lane, index):
            evidence.note_success(route.key, sent_at)
    closed: dict[str, Any] = {"status": "closed", "result": "delivered", "check_at": None}
    update_rows(Delivery, ["provider_id"], [text[:2] for text in texts], **closed)
    callout.good_attempts += len(texts)
    callout.setbacks = max(0, callout.setbacks - len(texts))
    _move(callout, [text[2] for text in texts], _BELOW_DELIVERED, Recipient.Outcome.DELIVERED)


def withdraw_untried(callout: Notification, ids: list[int]) -> list[int]:
    """Close all the rows of those who have been sent nothing. Returns the others of these ids."""
    whose = dict(fetch(Delivery.objects.filter(pk__among=ids), "pk", "contact"))
    theirs = callout.deliveries.filter(contact__among=[pk for pk in whose.values() if pk])
    rows = fetch(theirs, "pk", "contact", "address", "status", "attempt", "error")
    shared = _shared(callout, [row[2] for row in rows])
    tried = {
        contact
        for _, contact, address, *state in rows
        if state != [Status.QUEUED, 1, ""] or address in shared
    }
    untried = {pk: contact for pk, contact, *_ in rows if contact not in tried}
    closing = Delivery.objects.filter(pk__among=list(untried), status=Status.QUEUED)
    closing.update(status=Status.CLOSED, result=Result.UNSENT)
    _move(callout, untried.values(), ["pending"], Recipient.Outcome.FAILED)
    return [pk for pk in ids if pk not in untried]


def _shared(callout: Notification, addresses: list[str]) -> set[str]:
    sharing = callout.deliveries.filter(status=Status.SHARED, address__among=addresses)
    return {address for (address,) in fetch(sharing, "address")}


def _move(callout: Notification, contacts: Collection[int], old: Sequence[str], new: str) -> None:
    """`old` are the outcomes from which they may move, the likeliest first."""
    ids, tally = {pk for pk in contacts if pk}, Counter(callout.tally)
    people, left = callout.recipients.filter(contact__among=ids), len(ids)
    for outcome in old:
        if left and tally[outcome]:
            moved = people.filter(outcome=outcome).update(outcome=new)
            tally.update({outcome: -moved, str(new): moved})
            left -= moved
    callout.tally = dict(tally)
