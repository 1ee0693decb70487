"""Whatever fell due: expiries, escalations, scheduled sends and approvals that never came."""

import time
from collections.abc import Callable
from functools import partial

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from directory.base.turns import in_turn
from notifications.alarms.trouble import carrying_on
from notifications.flow import approval, escalation, lifecycle
from notifications.flow.receipts import apply_receipts
from notifications.flow.refreshing import refreshed_audience
from notifications.flow.stopping import close_unsent
from notifications.flow.storing import work_off_backlog
from notifications.models import Kind, Lane, Notification, State
from notifications.models.notification import IN_BULK_LANE

_UNFINISHED = (State.AWAITING_APPROVAL, State.SCHEDULED, State.ACTIVE)
_STORING_SECONDS = 0.25


def run_due_deadlines(lane: str) -> bool:
    """Take one step for each notification that needs one. Returns whether more is waiting."""
    now = timezone.now()
    due = Q(expires_at__lte=now) | Q(step_due_at__lte=now)
    due |= Q(state=State.SCHEDULED, send_at__lte=now)
    # An exhausted page goes on being delivered until it expires.
    lapsed = Q(state=State.EXHAUSTED, expires_at__lte=now, untidy=True)
    mine = IN_BULK_LANE if lane == Lane.BULK else ~IN_BULK_LANE
    _each(lane, mine & due & Q(state__in=_UNFINISHED), _next_deadline)
    tidying = mine & Q(untidy=True) & (lapsed | ~Q(state=State.EXHAUSTED))
    more = [_each(lane, tidying, lambda one: partial(close_unsent, one))]
    if lane == Lane.BULK:
        more += [_store_for_a_while(), apply_receipts()]
    return any(more)


def _store_for_a_while() -> bool:
    """So that receipts come by the hundred between times, and not a few after every slice."""
    until, took = time.monotonic() + _STORING_SECONDS, False
    while time.monotonic() < until and work_off_backlog():
        took = True
    return took


def _each(lane: str, which: Q, prepare: Callable[[Notification], Callable[[], None]]) -> bool:
    """`prepare` does any long reading, and returns the step to take under the lock."""
    more = False
    for notification in Notification.objects.filter(which).select_related("agency"):
        with carrying_on(notification, notification.agency_id):
            step = prepare(notification)
            with in_turn() if lane == Lane.BULK else transaction.atomic():
                # One that is locked is left for the next tick, so that it holds up no other.
                row = Notification.objects.filter(pk=notification.pk).values("pk")
                if row.select_for_update(no_key=True, skip_locked=True):
                    notification.lock()
                    step()
                    more |= notification.untidy
    return more


def _next_deadline(notification: Notification) -> Callable[[], None]:
    starting = notification.state == State.SCHEDULED and notification.expires_at > timezone.now()
    refresh = refreshed_audience(notification) if starting else None
    return partial(_meet_deadline, notification, refresh)


def _meet_deadline(notification: Notification, refresh: Callable[[], None] | None) -> None:
    """Checked again under the lock, since an answer or another clock may have come first."""
    now = timezone.now()
    if notification.state not in _UNFINISHED:
        return
    if notification.expires_at <= now:
        unanswered = notification.kind == Kind.PAGE and notification.state == State.ACTIVE
        lifecycle.end(notification, State.EXPIRED, "Expired. Nothing more will be sent.")
        if unanswered:
            escalation.sound_unanswered(notification)
    elif notification.state == State.SCHEDULED:
        if refresh:
            refresh()
            lifecycle.release(notification)
    elif notification.step_due_at and notification.step_due_at <= now:
        if notification.state == State.AWAITING_APPROVAL:
            approval.when_unanswered(notification)
        else:
            within = notification.steps[notification.step]["within"]
            escalation.escalate(notification, f"No answer within {within} seconds.")
            lifecycle.review(notification)
