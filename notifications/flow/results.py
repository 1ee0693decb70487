"""Where every report enters: from workers, from receipts, from keys pressed."""

import logging
from collections import defaultdict
from collections.abc import Sequence

from django.db import transaction
from django.utils import timezone

from directory.base.bulk import update_rows
from directory.base.errors import OUTAGES
from directory.base.locks import hold_briefly
from directory.base.turns import in_turn
from directory.models import Channel
from notifications.alarms import watchdog
from notifications.alarms.kinds import ROUTE_FAILING
from notifications.alarms.trouble import carrying_on, report_trouble
from notifications.channels.errors import rule_for
from notifications.channels.provider import SendJob
from notifications.channels.reports import Outcome, Report
from notifications.flow import lifecycle
from notifications.flow.stopping import set_aside_rows
from notifications.models import Delivery, Kind, Lane, Notification, Result
from notifications.outbox import plain
from notifications.outbox.attempts import receipt_due
from notifications.outbox.failures import learn_from_errors, unlearn
from notifications.outbox.health import Evidence, Failure, run_around
from notifications.outbox.nudge import nudge
from notifications.outbox.recorder import Recorder

logger = logging.getLogger(__name__)


def apply_reports(reports: Sequence[Report]) -> None:
    evidence = Evidence()
    _apply_all(reports, evidence)
    _judge_routes(evidence)


def _apply_all(reports: Sequence[Report], evidence: Evidence) -> None:
    ids = [report.delivery_id for report in reports]
    owners = dict(Delivery.objects.filter(pk__among=ids).values_list("pk", "notification"))
    notifications = Notification.objects.filter(pk__in=set(owners.values())).order_by("pk")
    elsewhere: list[Report] = []
    for notification in notifications.select_related("agency").defer("to"):
        its = [report for report in reports if owners.get(report.delivery_id) == notification.pk]
        with transaction.atomic():
            notification.lock()
            elsewhere += _apply_or_set_aside(notification, its, evidence)
    if elsewhere:
        _apply_all(elsewhere, evidence)


def record(results: list[tuple[SendJob, Report]]) -> None:
    """Record what a worker's requests came to."""
    evidence, by_notification = Evidence(), defaultdict(list)
    for job, report in results:
        by_notification[job.notification.pk].append((job, report))
        if job.claimed_at and report.outcome in (Outcome.ACCEPTED, Outcome.HANDED_OVER):
            evidence.note_success(job.route.key, job.claimed_at, proven=False)
    for pk, some in by_notification.items():
        try:
            with in_turn() if some[0][0].notification.lane == Lane.BULK else transaction.atomic():
                elsewhere = _record(some, evidence)
            if elsewhere:
                _apply_all(elsewhere, evidence)
        except OUTAGES:
            raise
        except Exception:
            # The leases run out and the rows are looked up; the other notifications carry on.
            logger.exception("Results for notification %s could not be recorded", pk)
    _judge_routes(evidence)


def _record(results: list[tuple[SendJob, Report]], evidence: Evidence) -> list[Report]:
    notification, now = results[0][0].notification, timezone.now()
    notification.lock()
    quick = (
        notification.kind == Kind.CALLOUT
        and notification.strategy == Notification.Strategy.AT_ONCE
        and notification.is_sending(now)
    )
    accepted, rest = defaultdict(list), []
    for job, report in results:
        # Most of a call-out's results change nothing but their own row.
        if quick and report.outcome == Outcome.ACCEPTED and not job.sent_at:
            accepted[job.route.channel].append((report.delivery_id, report.provider_id))
        else:
            rest.append(report)
    for channel in Channel.values:
        due = receipt_due(notification, channel, now)
        fresh = {"status": "accepted", "check_at": due, "lease_until": None, "waits": 0}
        rows = accepted[channel]
        if update_rows(Delivery, ["provider_id"], rows, "status = 'sending'", **fresh) < len(rows):
            # A receipt got there first, or we took so long that they were given up for lost.
            late = Delivery.objects.filter(pk__among=[row[0] for row in rows])
            late.exclude(lease_until=None).update(lease_until=None)
            lost = set(late.filter(provider_id="").values_list("pk", flat=True))
            rest += [Report(pk, Outcome.ACCEPTED, sid) for pk, sid in rows if pk in lost]
    return _apply_or_set_aside(notification, rest, evidence, own=True) if rest else []


def _apply_or_set_aside(
    notification: Notification, reports: Sequence[Report], evidence: Evidence, own: bool = False
) -> list[Report]:
    """One report that meets a fault of ours must not take the rest down with it."""
    try:
        with transaction.atomic():
            return _apply(notification, reports, evidence, own)
    except OUTAGES:
        raise
    except Exception:
        notification.lock()  # Reads it afresh.
        if len(reports) == 1:
            logger.exception("Delivery %s is set aside", reports[0].delivery_id)
            set_aside_rows(notification, [reports[0].delivery_id], Result.FAILED)
            with carrying_on(notification, notification.agency_id), transaction.atomic():
                lifecycle.review(notification)
            notification.lock()
            return []
    halves = reports[: len(reports) // 2], reports[len(reports) // 2 :]
    return [
        one for half in halves for one in _apply_or_set_aside(notification, half, evidence, own)
    ]


def _apply(
    notification: Notification, reports: Sequence[Report], evidence: Evidence, own: bool
) -> list[Report]:
    """Returns what there is to report to other notifications."""
    plainly = Evidence()
    if plain.is_plain(notification) and not own:
        reports = plain.deliver_texts(notification, reports, plainly)
    recorder = Recorder(notification)
    if reports:
        recorder.apply(reports, own)
    learn_from_errors(notification, [(row, row.error) for row in recorder.own_failures])
    unlearn(notification, recorder.excused)
    report_trouble(notification, recorder.errors)
    run, elsewhere = _find_runs(recorder), []
    if run:
        ours = set(notification.deliveries.filter(pk__in=run).values_list("pk", flat=True))
        _apply(
            notification, [Report(pk, Outcome.EXCUSED) for pk in run if pk in ours], evidence, False
        )
        elsewhere = [Report(pk, Outcome.EXCUSED) for pk in run if pk not in ours]
    lifecycle.review(notification)
    moved = (Outcome.BLOCKED, Outcome.HELD, Outcome.EXCUSED)
    if recorder.errors or any(report.outcome in moved for report in reports):
        nudge(notification.lane)
    evidence.add(plainly)
    evidence.add(recorder.evidence)
    return elsewhere


def _find_runs(recorder: Recorder) -> list[int]:
    """Failures that looked like their recipients' own, and are too many in a row for that."""
    latest = {
        recorder.key_of(row): row
        for row, code in sorted(recorder.errors, key=lambda pair: pair[0].pk)
        if row.attempt == 1
        and row.sent_at
        and (rule_for(code).capped or not rule_for(code).provider)
    }
    found = []
    for key, row in latest.items():
        if row.sent_at and (run := run_around(row, recorder.pace_of(row))):
            failure = Failure(row.sent_at, row.error, bool(row.provider_id), ends_run=True)
            recorder.evidence.note_failure(key, failure)
            found += run
    return found


def _judge_routes(evidence: Evidence) -> None:
    if evidence.is_news():
        with transaction.atomic():
            hold_briefly()
            changed = evidence.save()
        if changed:
            watchdog.review(ROUTE_FAILING)
