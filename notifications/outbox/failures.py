"""What errors teach us about people's points, and about our own accounts."""

from collections import defaultdict

from django.db.models import F
from django.utils import timezone

from directory.models import OptOut, Point
from notifications.channels.errors import rule_for
from notifications.channels.provider import SendJob
from notifications.channels.reports import Report
from notifications.channels.routes import routes
from notifications.models import Delivery, Notification, Pace
from notifications.outbox.pace import FAILING_AFTER, backoff


def learn_from_errors(notification: Notification, errors: list[tuple[Delivery, str]]) -> None:
    _shun_refusing_accounts(errors)
    agency, by_cause = notification.agency, defaultdict(list)
    for row, code in errors:
        by_cause[row.channel, code].append(row.address)
    for (channel, code), addresses in sorted(by_cause.items()):
        rule = rule_for(code)
        if rule.problem:
            points = Point.objects.filter(channel=channel, address__in=addresses)
            points.filter(contact__agency=agency).update(problem=rule.problem)
        if rule.opts_out:
            why = {"reason": "The carrier reports a STOP.", "source": OptOut.Source.CARRIER}
            OptOut.objects.bulk_create(
                [OptOut(agency=agency, channel=channel, address=a, **why) for a in addresses],
                ignore_conflicts=True,
            )


def _shun_refusing_accounts(errors: list[tuple[Delivery, str]]) -> None:
    """A suspended or unregistered account will refuse the retry too, so turn to the other now."""
    refused = {(row.channel, row.lane, row.route) for row, code in errors if rule_for(code).fatal}
    for channel, lane, index in refused:
        if len(ways := routes(channel, lane)) > 1:
            pace = Pace.objects.filter(key__in=[way.key for way in ways if way.index == index])
            pace.update(failures=FAILING_AFTER, paused_until=timezone.now())


def note_health(results: list[tuple[SendJob, Report]]) -> None:
    healthy: dict[str, bool] = {}
    for job, report in results:
        if not job.sent_at:
            fine = not (report.error and rule_for(report.error).provider)
            healthy[job.route.key] = healthy.get(job.route.key, True) and fine
    for key, fine in healthy.items():
        pace = Pace.objects.filter(key=key)
        if fine:
            pace.filter(failures__gt=0).update(failures=0)
        else:
            pause = backoff(pace.get().failures)
            pace.update(failures=F("failures") + 1, paused_until=timezone.now() + pause)
