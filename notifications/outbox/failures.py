"""What errors teach us about people's points."""

from collections import defaultdict

from directory.models import OptOut, Point
from notifications.channels.errors import rule_for
from notifications.channels.routes import route_of, scope_of
from notifications.models import Delivery, Notification


def learn_from_errors(notification: Notification, errors: list[tuple[Delivery, str]]) -> None:
    agency, by_cause = notification.agency, defaultdict(list)
    for row, code in errors:
        by_cause[row.channel, row.route, code].append(row.address)
    for (channel, index, code), addresses in sorted(by_cause.items()):
        rule = rule_for(code)
        if rule.problem:
            points = Point.objects.filter(channel=channel, address__in=addresses)
            points.filter(contact__agency=agency).update(problem=rule.problem)
        if rule.opts_out:
            why = {"reason": "The carrier reports a STOP.", "source": OptOut.Source.CARRIER}
            if route := route_of(channel, notification.lane, index):
                why |= {"sender": route.sender, "scope": scope_of(route.sender)}
            OptOut.objects.bulk_create(
                [OptOut(agency=agency, channel=channel, address=a, **why) for a in addresses],
                ignore_conflicts=True,
            )


def unlearn(notification: Notification, rows: list[Delivery]) -> None:
    """These errors came from a broken route, and say nothing of the people."""
    for row in rows:
        rule, theirs = rule_for(row.error), {"channel": row.channel, "address": row.address}
        if rule.problem:
            points = Point.objects.filter(contact__agency=notification.agency_id, **theirs)
            points.filter(problem=rule.problem).update(problem="")
        if rule.opts_out:
            made = OptOut.objects.filter(agency=notification.agency_id, **theirs)
            made.filter(source=OptOut.Source.CARRIER, created_at__gte=row.sent_at).delete()
