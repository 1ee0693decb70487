"""Asking the provider about deliveries whose receipt is overdue, or whose worker died."""

from collections import defaultdict
from contextlib import suppress
from datetime import datetime, timedelta

from django.conf import settings

from directory.models import Channel
from notifications.channels.provider import Route, SendJob
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import provider_of
from notifications.content.wording import sms_text
from notifications.models import Delivery, Lane, Notification
from notifications.outbox.capacity import Capacity

BATCH = 100


def lease_end(now: datetime) -> datetime:
    return now + timedelta(seconds=settings.PROVIDER_TIMEOUT + 2)


def claim_lookups(
    lane: str,
    routes: dict[str, list[Route]],
    room: int,
    now: datetime,
    capacity: Capacity | None = None,
) -> tuple[list[SendJob], list[Report]]:
    overdue = Delivery.objects.filter(lane=lane, channel__in=Channel.values, check_at__lte=now)
    rows = list(overdue.select_for_update(skip_locked=True)[: max(0, min(room, BATCH))])
    rows = [row for row in rows if not capacity or _fits(row, routes, capacity)]
    if not rows:
        return [], []
    until = lease_end(now)
    Delivery.objects.filter(pk__in=[row.pk for row in rows]).update(
        lease_until=until, check_at=until
    )
    notifications = Notification.objects.select_related("agency").defer("to")
    parents = notifications.in_bulk({row.notification_id for row in rows})
    known = _known_ids([row.address for row in rows if not row.provider_id], now)
    jobs, unaskable = [], []
    for row in rows:
        route = next((r for r in routes[row.channel] if r.index == row.route), None)
        if route is None:
            unaskable.append(Report(row.pk, Outcome.NO_NEWS))
            continue
        notification = parents[row.notification_id]
        jobs.append(
            SendJob(
                row.pk,
                notification,
                route,
                row.address,
                row.extension,
                row.language,
                body=_body(notification, row),
                sent_at=row.sent_at,
                provider_id=row.provider_id,
                other_ids=frozenset(known[row.address]),
                hang_up=not (row.result or row.answered_at) and not notification.is_sending(now),
            )
        )
    return jobs, unaskable


def _fits(row: Delivery, routes: dict[str, list[Route]], capacity: Capacity) -> bool:
    route = next((r for r in routes[row.channel] if r.index == row.route), None)
    if route is None or not provider_of(route.channel, route.index).can_look_up:
        return True
    if fits := capacity.requests_left(route, urgent=row.lane == Lane.PAGE) > 0:
        capacity.spend(route, 1)
    return fits


def _known_ids(addresses: list[str], now: datetime) -> dict[str, set[str]]:
    """So that an earlier message with the same words is not taken for the lost one."""
    recent = Delivery.objects.filter(address__in=addresses, sent_at__gt=now - timedelta(days=1))
    known = defaultdict(set)
    for address, provider_id in recent.values_list("address", "provider_id"):
        known[address].add(provider_id)
    return known


def _body(notification: Notification, row: Delivery) -> str:
    """Only to know the text by. One that cannot be made must not stop the others' lookups."""
    with suppress(Exception):
        return sms_text(notification, row.language) if row.channel == Channel.SMS else ""
    return ""
