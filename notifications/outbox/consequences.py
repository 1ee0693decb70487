"""What errors teach us: about the directory, and for the operator."""

import logging
from collections import defaultdict
from datetime import timedelta

from django.utils import timezone

from directory.models import OptOut, Point
from notifications.alarm import raise_alarm
from notifications.channels.errors import explain, rule_for
from notifications.channels.routes import routes
from notifications.models import Delivery, Notification, Pace, Trouble
from notifications.outbox.pace import FAILING_AFTER

logger = logging.getLogger(__name__)

_TELL_AGAIN_AFTER = timedelta(minutes=30)


def act_on_errors(notification: Notification, errors: list[tuple[Delivery, str]]) -> None:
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
            reason = "The carrier reports a STOP."
            OptOut.objects.bulk_create(
                [
                    OptOut(agency=agency, channel=channel, address=a, reason=reason)
                    for a in addresses
                ],
                ignore_conflicts=True,
            )
        if rule.operator:
            _tell_operator(notification, code, f"Sending by {channel} is failing: {explain(code)}.")


def _shun_refusing_accounts(errors: list[tuple[Delivery, str]]) -> None:
    """A suspended or unregistered account will refuse the retry too, so turn to the other now."""
    refused = {(row.channel, row.lane, row.route) for row, code in errors if rule_for(code).fatal}
    for channel, lane, index in refused:
        if len(ways := routes(channel, lane)) > 1:
            pace = Pace.objects.filter(key__in=[way.key for way in ways if way.index == index])
            pace.update(failures=FAILING_AFTER, paused_until=timezone.now())


def _tell_operator(notification: Notification, code: str, message: str) -> None:
    now = timezone.now()
    latest = {"message": message, "last_at": now}
    trouble, new = Trouble.objects.update_or_create(
        agency=notification.agency,
        code=code,
        defaults=latest,
        create_defaults=latest | {"told_at": now},
    )
    # Each sender sees why theirs is failing, even when the operator has been told already.
    if not notification.events.filter(kind="trouble", text=message).exists():
        notification.record("trouble", message)
    if new or now - trouble.told_at > _TELL_AGAIN_AFTER:
        Trouble.objects.filter(pk=trouble.pk).update(told_at=now)
        logger.error("%s: %s", notification.agency.slug, message)
        raise_alarm(notification, f"Warning Point needs its operator. {message}", ["sms", "email"])
