"""Taking due deliveries. The attempt is committed before any provider hears of it."""

import random
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL
from django.utils import timezone

from directory.base.bulk import among
from directory.models import Channel, OptOut
from notifications.channels.provider import SendJob
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import routes
from notifications.content.segments import count_segments
from notifications.content.wording import sms_text
from notifications.models import Delivery, Kind, Lane, Notification, Pace, Status
from notifications.models.notification import SENDING_STATES
from notifications.outbox.capacity import Capacity
from notifications.outbox.lookups import claim_lookups, lease_end
from notifications.outbox.pace import Budget, choose

BATCH = 400
_NO_ROOM_WAIT = 0.03


@dataclass
class Claim:
    jobs: list[SendJob] = field(default_factory=list)
    # Deliveries that are settled without asking a provider.
    refused: list[Report] = field(default_factory=list)
    # Seconds until more could be claimed; None if nothing more is due.
    wait: float | None = None

    def again_in(self, seconds: float) -> None:
        self.wait = seconds if self.wait is None else min(self.wait, seconds)


@transaction.atomic
def claim(lane: str) -> Claim:
    return _Claimer(lane).run()


class _Claimer:
    def __init__(self, lane: str) -> None:
        self.lane, self.claim = lane, Claim()
        self.routes = {channel: routes(channel, lane) for channel in Channel.values}
        # This lock is what makes the rates and caps hold across workers.
        self.paces = _lock_paces({r.key for found in self.routes.values() for r in found})
        self.now = timezone.now()
        self.notifications = _sending(lane, self.now)
        self.texts: dict[tuple[int, str], tuple[str, int]] = {}

    def run(self) -> Claim:
        capacity = Capacity(self.lane, self.now, with_calls=Channel.VOICE in self._channels())
        for channel in sorted(self._channels(), key=lambda _: random.random()):
            self._take(channel, capacity)
        lookups, unaskable = claim_lookups(self.lane, self.routes, capacity.lookups, self.now)
        self.claim.jobs += lookups
        self.claim.refused += unaskable
        return self.claim

    def _channels(self) -> set[str]:
        if self.lane == Lane.PAGE:
            return set(Channel.values) if self.notifications else set()
        return {channel for one in self.notifications.values() for channel in one.channels}

    def _take(self, channel: str, capacity: Capacity) -> None:
        if not self.routes[channel]:
            rows = self._due(channel, BATCH)
            self.claim.refused += [Report(r[0], Outcome.FAILED, "", "no-provider") for r in rows]
            return
        budgets = [Budget(r, self.paces[r.key], self.lane, self.now) for r in self.routes[channel]]
        budget = choose(budgets)
        space = min(BATCH, capacity.left_for(budget.route))
        limit = min(space, budget.most())
        # One more than can go, to learn whether any are left waiting.
        rows = self._due(channel, limit + 1)
        jobs: list[SendJob] = []
        for row in self._without_opt_outs(channel, rows):
            if len(jobs) == limit or budget.wait():
                break
            jobs.append(self._job(budget, *row))
        if len(rows) > len(jobs):
            crowded = len(jobs) == space < BATCH
            self.claim.again_in(max(budget.wait(), _NO_ROOM_WAIT if crowded else 0))
            if self.lane == Lane.PAGE and budget.wait():
                budget.hold_for_pages()
        if jobs or (rows and self.lane == Lane.PAGE):
            budget.pace.save(update_fields=["free_at", "pages_waiting_until"])
        if jobs:
            until = lease_end(self.now)
            Delivery.objects.filter(pk__in=among([job.delivery_id for job in jobs])).update(
                status=Status.SENDING,
                sent_at=self.now,
                lease_until=until,
                check_at=until,
                route=budget.route.index,
                error="",
            )
        capacity.spend(budget.route, len(jobs))
        self.claim.jobs += jobs

    def _due(self, channel: str, limit: int) -> list[tuple[Any, ...]]:
        due = Delivery.objects.filter(channel=channel, status=Status.QUEUED, due_at__lte=self.now)
        by_priority = defaultdict(list)
        for one in self.notifications.values():
            if self.lane == Lane.PAGE or channel in one.channels:
                by_priority[one.priority].append(one.pk)
        rows: list[tuple[Any, ...]] = []
        for _, ids in sorted(by_priority.items()):
            # Call-outs of equal rank take turns; each is read in its own order, nearest first.
            random.shuffle(ids)
            for some in [ids] if self.lane == Lane.PAGE else [[pk] for pk in ids]:
                if len(rows) < limit:
                    rows += _lock_rows(due.filter(notification__in=some), limit - len(rows))
        return rows

    def _without_opt_outs(self, channel: str, rows: list[Any]) -> list[tuple[Any, ...]]:
        """Someone may have said STOP since the notification was made."""
        if not rows:
            return rows
        opt_outs = OptOut.objects.filter(channel=channel, address__in=[row[2] for row in rows])
        blocked = set(opt_outs.values_list("agency", "address"))
        allowed = []
        for row in rows:
            if (self.notifications[row[1]].agency_id, row[2]) in blocked:
                self.claim.refused.append(Report(row[0], Outcome.FAILED, "", "opted-out"))
            else:
                allowed.append(row)
        return allowed

    def _job(
        self, budget: Budget, pk: int, of: int, address: str, extension: str, language: str
    ) -> SendJob:
        notification, body, units = self.notifications[of], "", 1
        if budget.route.channel == Channel.SMS:
            if (of, language) not in self.texts:
                body = sms_text(notification, language)
                self.texts[of, language] = body, count_segments(body, budget.route.sender)
            body, units = self.texts[of, language]
        budget.spend(units)
        return SendJob(pk, notification, budget.route, address, extension, language, body)


def _lock_paces(keys: set[str]) -> dict[str, Pace]:
    paces = {pace.key: pace for pace in Pace.objects.select_for_update().order_by("key")}
    if missing := sorted(keys - set(paces)):
        Pace.objects.bulk_create([Pace(key=key) for key in missing], ignore_conflicts=True)
        return _lock_paces(keys)
    return paces


def _lock_rows(due: QuerySet[Delivery], limit: int) -> list[tuple[Any, ...]]:
    rows = due.select_for_update(skip_locked=True).order_by("due_at", "id")
    return list(rows.values_list("pk", "notification", "address", "extension", "language")[:limit])


def _sending(lane: str, now: datetime) -> dict[int, Notification]:
    # A moment's margin, so that nothing reaches the provider after it has expired.
    soon = now + timedelta(seconds=0.25)
    live = Notification.objects.filter(state__in=SENDING_STATES, expires_at__gt=soon)
    live = live.filter(kind=Kind.CALLOUT) if lane == Lane.BULK else live.exclude(kind=Kind.CALLOUT)
    if connection.vendor == "postgresql":
        # Skips one that is being cancelled, and makes a cancel wait for this claim to commit.
        sql, params = live.values("pk").query.sql_with_params()
        live = live.filter(pk__in=RawSQL(f"{sql} FOR KEY SHARE SKIP LOCKED", params))
    return {one.pk: one for one in live.select_related("agency").defer("to", "steps")}
