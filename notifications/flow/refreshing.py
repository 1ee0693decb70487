"""A scheduled send goes to the directory as it is when it starts."""

from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.db import transaction

from directory.base.errors import describe
from directory.base.locks import long_write
from notifications.audience.recipients import add_recipients, audience_of, router_for
from notifications.audience.survey import Survey
from notifications.flow import approval
from notifications.models import Kind, Notification


def refresh_audience(notification: Notification) -> None:
    """Use under its lock. Where approval applies, nobody is added to those who were approved."""
    if notification.kind == Kind.PAGE or not notification.to:
        return
    before, tally = (
        set(notification.recipients.values_list("contact", flat=True)),
        notification.tally,
    )
    try:
        with long_write():
            survey = _rewrite(notification, before if notification.approval_reason else None)
            if not notification.approval_reason and approval.reason_for(notification, survey):
                survey = _rewrite(notification, before)
    except ValidationError as error:
        notification.tally = tally
        why = describe(error)
        notification.record("audience", f"It goes to the people found when it was made. {why}")
    else:
        if survey.people != len(before):
            notification.record("audience", f"People now: {survey.people:,}.")


@transaction.atomic
def _rewrite(notification: Notification, among: Collection[int | None] | None) -> Survey:
    for rows in (notification.deliveries.all(), notification.recipients.all()):
        rows._raw_delete(rows.db)  # Nothing refers to them yet, and there may be a million.
    notification.tally = {}
    batches = (
        [person for person in batch if among is None or person.contact_id in among]
        for batch in audience_of(notification, notification.to)
    )
    return add_recipients(notification, batches, router_for(notification, notification.channels))
