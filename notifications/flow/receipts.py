"""What providers' callbacks say of deliveries. A call-out's news waits, and is applied in bulk."""

from collections import Counter, defaultdict

from django.db import connection

from directory.base.bulk import fetch, update_rows
from directory.base.locks import hold_briefly
from directory.base.turns import in_turn
from notifications.channels.reports import Outcome, Report
from notifications.flow.results import apply_reports
from notifications.models import Delivery, Lane, Notification, Receipt, Recipient, Status
from notifications.outbox.receipts import COLUMNS, keep

BATCH = 600
# Names the lock of whoever is applying receipts.
_APPLYING = 1501


def take_receipt(lane: str, report: Report, choice: int | None = None) -> None:
    """A call-out's is only kept, which takes no lock that the call-out shares."""
    if lane != Lane.PAGE:
        keep(report, choice)
        return
    # Every text brings a "sent", which seldom adds to what its request told us.
    known = Delivery.objects.filter(pk=report.delivery_id, status=Status.ACCEPTED)
    if report.outcome != Outcome.ACCEPTED or not known.exists():
        apply_reports([report])


def apply_receipts() -> bool:
    """Fold in one batch of call-out receipts. Returns whether there may be more."""
    if not Receipt.objects.exists():
        return False
    with in_turn():
        hold_briefly()
        if not _alone():
            return False
        rows = fetch(Receipt.objects.order_by("pk")[:BATCH], "pk", *COLUMNS)
        apply_reports([Report(*row[1:5]) for row in rows])
        count_choices({row[1]: row[5] for row in rows if row[5]})
        Receipt.objects.filter(pk__among=[row[0] for row in rows]).delete()
    return len(rows) == BATCH


def _alone() -> bool:
    """One worker at a time, so that a call's ending is not heard before its answer."""
    if connection.vendor != "postgresql":
        return True
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [_APPLYING])
        return bool(cursor.fetchone()[0])


def count_choices(chosen: dict[int, int]) -> None:
    """By delivery, the numbered answer given. A person's latest counts. Use in a transaction."""
    by_callout: dict[int, dict[int, int]] = defaultdict(dict)
    rows = Delivery.objects.filter(pk__among=list(chosen)).exclude(contact=None)
    for pk, callout_id, contact in fetch(rows, "pk", "notification", "contact"):
        by_callout[callout_id][contact] = chosen[pk]
    for callout in Notification.objects.filter(pk__in=by_callout).defer("to").order_by("pk"):
        callout.lock()
        answers, tally = by_callout[callout.pk], Counter(callout.tally)
        people = callout.recipients.filter(contact__among=list(answers))
        found = fetch(people, "pk", "contact", "choice")
        tally.subtract(f"choice {before}" for _, _, before in found if before)
        tally.update(f"choice {answers[contact]}" for _, contact, _ in found)
        update_rows(Recipient, ["choice"], [(pk, answers[contact]) for pk, contact, _ in found])
        callout.tally = dict(tally)
        callout.save(update_fields=["tally"])
