"""A scheduled send goes to the directory as it is when it starts."""

from collections.abc import Callable
from functools import partial

import numpy as np
from django.core.exceptions import ValidationError

from directory.base.errors import describe
from notifications.audience.area import scene_of
from notifications.audience.finding import Found, recipients_of
from notifications.audience.recipients import find_audience, survey_of
from notifications.flow import approval, storing
from notifications.models import Kind, Notification


def refreshed_audience(one: Notification) -> Callable[[], None]:
    """Finds its people, and returns what is then to be done under its lock.

    Where approval applies, nobody is added to those who were approved.
    """
    if one.kind == Kind.PAGE or not one.to:
        return lambda: None
    ruled = approval.may_need(one) or bool(one.approval_reason)
    enough = storing.SLICE if one.kind == Kind.CALLOUT and not ruled else None
    try:
        found = find_audience(one, scene_of(one.agency, one.to), enough, cities=ruled)
    except ValidationError as error:
        words = f"It goes to the people found when it was made. {describe(error)}"
        return partial(one.record, "audience", words)
    if ruled and (one.approval_reason or approval.reason_for(one, survey_of(one, found))):
        found = found.only(np.isin(found.homes.contact, recipients_of([one.pk])))
    return partial(_rewrite, one, found)


def _rewrite(one: Notification, found: Found) -> None:
    before = one.counts["recipients"]
    for rows in (one.deliveries.all(), one.recipients.all(), one.backlog.all()):
        rows._raw_delete(rows.db)  # Nothing refers to them yet.
    one.tally, one.growing = {}, False
    storing.store(one, found)
    if found.whole and one.counts["recipients"] != before:
        one.record("audience", f"People now: {one.counts['recipients']:,}.")
