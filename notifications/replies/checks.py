from collections.abc import Iterator
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone

from directory.base.findings import Finding, check
from directory.models import Agency, Contact, OptOut, Point
from notifications.models import Reply
from notifications.replies.reading import DECLINED, UNCLEAR


@check
def unread_replies(agency: Agency) -> Iterator[Finding]:
    """Any reasonable words withdraw consent, and no list of them is whole."""
    staff = Point.objects.filter(contact__agency=agency).exclude(
        contact__kind=Contact.Kind.RESIDENT
    )
    replies = Reply.objects.filter(
        agency=agency,
        read_as__in=[UNCLEAR, DECLINED],
        received_at__gt=timezone.now() - timedelta(days=7),
    ).exclude(sender__in=OptOut.objects.filter(agency=agency).values("address"))
    if count := replies.exclude(sender__in=staff.values("address")).count():
        yield Finding(
            "unread-replies",
            "warning",
            f"Residents' replies of the last week that we could not read: {count:,}. "
            "Read them, and add an opt-out for anyone who asks us to stop.",
            reverse("admin:notifications_reply_changelist") + f"?read_as__in={UNCLEAR},{DECLINED}",
        )
