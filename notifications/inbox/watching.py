"""So that the inbox is not a place where things go unread."""

from collections.abc import Iterator
from datetime import timedelta

from django.utils import timezone

from directory.base.findings import Finding, check
from directory.models import Agency
from notifications.alarms.kinds import AlarmKind
from notifications.alarms.raising import Cause
from notifications.alarms.watchdog import watch
from notifications.inbox.items import open_items, unattended_pleas
from notifications.models import Mode

PLEA_WAITING = AlarmKind("plea-waiting", "Open the console's Inbox, or call the dispatcher.")
_PLEA_WAIT = timedelta(minutes=3)


@watch(PLEA_WAITING)
def pleas_unattended() -> Iterator[Cause]:
    before = timezone.now() - _PLEA_WAIT
    for agency in Agency.objects.order_by("pk"):
        waiting = unattended_pleas(agency).filter(received_at__lte=before)
        if waiting.exclude(notification__mode=Mode.DRILL).exists():
            text = "Someone has asked for help, and no dispatcher has attended to it."
            yield Cause(PLEA_WAITING, agency.pk, text)


@check
def unread_replies(agency: Agency) -> Iterator[Finding]:
    """Any reasonable words withdraw consent, and no list of them is whole."""
    if count := open_items(agency).filter(attended_at=None).count():
        yield Finding(
            "unread-replies",
            "warning",
            f"Replies in the inbox that nobody has attended to: {count:,}. "
            "Read them, and stop the texts of anyone who asks us to.",
            "/console/inbox/",
        )
