"""Taking due deliveries. The attempt is committed before any provider hears of it."""

import logging
import random
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial

from django.db import connection, transaction
from django.db.models import Q
from django.db.models.expressions import RawSQL
from django.utils import timezone

from directory.base.locks import hold_briefly
from directory.base.turns import in_turn
from directory.models import Channel, OptOut
from notifications.channels.errors import is_believable
from notifications.channels.provider import Route, SendJob
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import routes, senders
from notifications.content.purposes import purpose_of
from notifications.content.segments import count_segments
from notifications.content.wording import sms_text
from notifications.models import Delivery, Lane, Notification, Pace, Status
from notifications.models.notification import IN_BULK_LANE, SENDING_STATES
from notifications.outbox.capacity import Capacity
from notifications.outbox.clock_steps import step_back
from notifications.outbox.first_texts import texted_before
from notifications.outbox.line import Due, Line
from notifications.outbox.lookups import claim_lookups, lease_end
from notifications.outbox.pace import BUDGET_FIELDS, Budget, choose

logger = logging.getLogger(__name__)

BATCH = 400
_NO_ROOM_WAIT = 0.03
# A route that has failed for this long, and this lately, sends its line to their next points.
_OUTAGE, _LATELY = timedelta(seconds=5), timedelta(seconds=15)


@dataclass
class Claim:
    jobs: list[SendJob] = field(default_factory=list)
    # Deliveries that are settled without asking a provider.
    refused: list[Report] = field(default_factory=list)
    # Seconds until more could be claimed; None if nothing more is due.
    wait: float | None = None
    # How far the clock was found to have gone back.
    clock_step: timedelta | None = None

    def again_in(self, seconds: float) -> None:
        self.wait = seconds if self.wait is None else min(self.wait, seconds)


def claim(lane: str) -> Claim:
    with in_turn() if lane == Lane.BULK else transaction.atomic():
        return _Claimer(lane).run()


class _Claimer:
    def __init__(self, lane: str) -> None:
        self.lane, self.claim = lane, Claim()
        self.routes = {channel: routes(channel, lane) for channel in Channel.values}
        self.senders = {channel: senders(channel, lane) for channel in Channel.values}
        self.every = {c: self.routes[c] + self.senders[c][1:] for c in Channel.values}
        hold_briefly()
        # This lock is what makes the rates and caps hold across workers.
        self.paces = _lock_paces({r.key for found in self.every.values() for r in found})
        self.now = timezone.now()
        self.notifications = _sending(lane, self.now)
        self.texts: dict[tuple[int, str, bool], tuple[str, int]] = {}
        self.texted: set[tuple[int, str]] = set()
        # What this claim may still take on the channel in hand.
        self.left = BATCH

    def run(self) -> Claim:
        if step := step_back(self.paces, self.now):
            return Claim(wait=0, clock_step=step)
        channels = self._channels()
        self.capacity = Capacity(self.lane, self.now, with_calls=Channel.VOICE in channels)
        for channel in random.sample(sorted(channels), len(channels)):
            self._take(channel)
        lookups, unaskable = claim_lookups(self.lane, self.every, BATCH, self.now, self.capacity)
        self.claim.jobs += lookups
        self.claim.refused += unaskable
        return self.claim

    def _channels(self) -> set[str]:
        if self.lane == Lane.PAGE:
            return set(Channel.values) if self.notifications else set()
        return {channel for one in self.notifications.values() for channel in one.channels}

    def _take(self, channel: str) -> None:
        pool, usual = self.senders[channel], self.routes[channel]
        line = partial(Line, self.lane, channel, self.notifications.values(), self.now)
        self.left = BATCH
        if not usual:
            self._refuse(line(Q()).first(BATCH), "no-provider")
        elif len(pool) == 1:
            self._take_from(line(Q()), usual)
        else:
            # Those whose sender has left the pool since they were written.
            if (orphans := line(Q(member__gte=len(pool)))).first(1):
                self._take_from(orphans, usual)
            for own in random.sample(pool, len(pool)):
                # A warning from a strange number is better than none.
                self._take_from(line(Q(member=own.member)), [own] * bool(own.member) + usual)

    def _take_from(self, line: Line, ways: list[Route]) -> None:
        if not self.left:
            self.claim.again_in(0)
            return
        budget = choose([Budget(r, self.paces[r.key], self.lane, self.now) for r in ways])
        most, channel = min(self.left, budget.most()), budget.route.channel
        limit = min(most, self.capacity.left_for(budget.route, self.lane == Lane.PAGE))
        probing = budget.is_broken and limit > 0
        # One more than can go, to learn whether any are left waiting.
        rows = line.probes(is_believable(budget.pace.error)) if probing else line.first(limit + 1)
        allowed = self._without_opt_outs(channel, rows)
        jobs, left = self._fill(budget, allowed, limit)
        if jobs:
            self._mark_sending(budget, jobs)
        if jobs and probing:
            budget.await_probes()
        if left or (probing and rows) or len(allowed) < len(rows):
            blocked = left and (len(jobs) < limit or limit < most)
            self.claim.again_in(max(budget.rest(), _NO_ROOM_WAIT if blocked else 0))
        waiting = left[:1] or (allowed[-1:] if probing else [])
        rank = self.notifications[waiting[0].notification].rank if waiting else None
        if budget.mark_waiting(rank) or jobs:
            budget.pace.save(update_fields=BUDGET_FIELDS)
        if rows and budget.is_broken and (jobs or self.lane == Lane.PAGE):
            self._hold(line, budget.pace)

    def _fill(self, budget: Budget, rows: list[Due], limit: int) -> tuple[list[SendJob], list[Due]]:
        """The jobs that may go now, and the rows that must wait."""
        jobs: list[SendJob] = []
        room = {urgent: self.capacity.left_for(budget.route, urgent) for urgent in (True, False)}
        if limit and rows and budget.route.channel == Channel.SMS:
            self.texted = texted_before([row.address for row in rows])
        for place, row in enumerate(rows):
            one = self.notifications[row.notification]
            full = len(jobs) >= min(limit, room[one.is_urgent])
            if full or budget.wait() or budget.yields_to(one.rank):
                return jobs, rows[place:]
            try:
                jobs.append(self._job(budget, row))
            except Exception:
                logger.exception("Delivery %s could not be prepared", row.pk)
                self._refuse([row], "internal")
        return jobs, []

    def _mark_sending(self, budget: Budget, jobs: list[SendJob]) -> None:
        until, route = lease_end(self.now), budget.route
        Delivery.objects.filter(pk__among=[job.delivery_id for job in jobs]).update(
            status=Status.SENDING,
            sent_at=self.now,
            lease_until=until,
            check_at=until,
            route=route.index,
            error="",
        )
        self.capacity.spend(route, len(jobs), len(jobs) if route.channel == Channel.VOICE else 0)
        self.claim.jobs += jobs
        self.left -= len(jobs)

    def _hold(self, line: Line, pace: Pace) -> None:
        """Those far down the line must not have to fail before another channel is tried."""
        if pace.failed_at - pace.failing_since >= _OUTAGE and self.now - pace.failed_at < _LATELY:
            rows = line.not_yet_held(BATCH)
            self.claim.refused += [Report(row.pk, Outcome.HELD, "", pace.error) for row in rows]

    def _refuse(self, rows: list[Due], error: str) -> None:
        self.claim.refused += [Report(row.pk, Outcome.FAILED, "", error) for row in rows]

    def _without_opt_outs(self, channel: str, rows: list[Due]) -> list[Due]:
        """Someone may have said STOP since the notification was made."""
        if not rows:
            return rows
        opt_outs = OptOut.objects.of_lane(self.lane).filter(channel=channel)
        theirs = opt_outs.filter(address__among=[row.address for row in rows])
        blocked, allowed = set(theirs.values_list("agency", "address")), []
        for row in rows:
            one = self.notifications[row.notification]
            if (one.agency_id, row.address) in blocked and not purpose_of(one).despite_opt_out:
                self._refuse([row], "opted-out")
            else:
                allowed.append(row)
        return allowed

    def _job(self, budget: Budget, row: Due) -> SendJob:
        notification, body, units = self.notifications[row.notification], "", 1
        if budget.route.channel == Channel.SMS:
            first = (notification.agency_id, row.address) not in self.texted
            if (key := (notification.pk, row.language, first)) not in self.texts:
                body = sms_text(notification, row.language, first)
                self.texts[key] = body, count_segments(body, budget.route.sender)
            body, units = self.texts[key]
        budget.spend(units)
        return SendJob(row.pk, notification, budget.route, *row[2:5], body, claimed_at=self.now)


def _lock_paces(keys: set[str]) -> dict[str, Pace]:
    paces = {pace.key: pace for pace in Pace.objects.select_for_update().order_by("key")}
    if missing := sorted(keys - set(paces)):
        Pace.objects.bulk_create([Pace(key=key) for key in missing], ignore_conflicts=True)
        return _lock_paces(keys)
    return paces


def _sending(lane: str, now: datetime) -> dict[int, Notification]:
    # A moment's margin, so that nothing reaches the provider after it has expired.
    soon = now + timedelta(seconds=0.25)
    live = Notification.objects.filter(state__in=SENDING_STATES, expires_at__gt=soon)
    live = live.filter(IN_BULK_LANE if lane == Lane.BULK else ~IN_BULK_LANE)
    if connection.vendor == "postgresql":
        # Skips one that is being cancelled, and makes a cancel wait for this claim to commit.
        sql, params = live.values("pk").query.sql_with_params()
        live = live.filter(pk__in=RawSQL(f"{sql} FOR KEY SHARE SKIP LOCKED", params))
    return {one.pk: one for one in live.select_related("agency").defer("to", "steps")}
