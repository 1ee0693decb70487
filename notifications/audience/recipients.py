"""Writing an audience into the outbox."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

from django.db import connection
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from directory.base.bulk import insert_rows
from directory.models import Channel, Contact
from notifications.audience.people import Person, opted_out, people
from notifications.audience.routing import Router
from notifications.audience.survey import Survey
from notifications.channels.routes import is_configured
from notifications.content.purposes import purpose_of
from notifications.models import Delivery, Kind, Mode, Notification, Recipient, Status

MAX_SMS_TEXT = 1400
_RECIPIENT = ("contact", "name", "outcome", "city", "address", "latitude", "longitude")
_DELIVERY = ("contact", "language", "place", "status", "channel", "address", "extension")


def audience_of(
    notification: Notification, to: dict[str, Any], in_order: bool = True
) -> Iterator[list[Person]]:
    purpose, only = purpose_of(notification), Q()
    if notification.mode == Mode.DRILL:
        partners = [Contact.Kind.PARTNER] if purpose.partners_in_drills else []
        only &= Q(kind__in=[Contact.Kind.STAFF, *partners])
    if notification.category == Notification.Category.ROUTINE:
        exempt = Q() if notification.kind == Kind.CALLOUT else ~Q(kind=Contact.Kind.RESIDENT)
        only &= Q(routine_opt_in=True) | exempt
    at = max(notification.send_at, timezone.now())
    points = Q() if purpose.unconfirmed_points else Q(confirmed_at__isnull=False)
    if notification.kind == Kind.CALLOUT:
        points &= Q(channel__in=notification.channels)
    return people(notification.agency, to, at, only, points, in_order)


def router_for(notification: Notification, channels: list[str]) -> Router:
    in_order = notification.strategy == Notification.Strategy.IN_ORDER
    callout = notification.kind == Kind.CALLOUT
    stand_ins = set()
    if not callout and purpose_of(notification).other_channels:
        stand_ins = set(filter(is_configured, Channel.values))
        texts = {"en": notification.text} | notification.translations | notification.short_texts
        if max(map(len, texts.values())) > MAX_SMS_TEXT:
            stand_ins.discard(Channel.SMS)
    blocked = opted_out(notification.agency, notification.lane)
    return Router(channels, blocked, callout and not in_order, in_order, stand_ins)


def add_recipients(
    notification: Notification, batches: Iterable[list[Person]], router: Router
) -> Survey:
    """Write recipients and deliveries for the present step. The caller saves the notification."""
    survey = Survey(notification.agency, notification.to)
    known = {r.contact_id: r for r in notification.recipients.all()} if notification.step else {}
    tally = Counter(notification.tally)
    common = {"notification": notification.pk, "step": notification.step}
    places = count()
    for batch in batches:
        recipients: list[tuple[Any, ...]] = []
        deliveries: list[tuple[Any, ...]] = []
        for person, city in zip(batch, survey.add(batch), strict=True):
            now, spare = router.route(person.points)
            survey.unreachable += not now
            outcome = "pending" if now else "failed"
            if earlier := known.get(person.contact_id):
                _page_again(earlier, notification.step, bool(now), tally)
            else:
                tally[outcome] += 1
                home = person.home
                recipients.append(
                    (person.contact_id, person.name, outcome, city, home.address, *home[2:])
                )
            who = (person.contact_id, person.language, next(places))
            deliveries += [(*who, "queued", *line) for line in now]
            deliveries += [(*who, "standby", *line) for line in spare]
        insert_rows(Recipient, _RECIPIENT, recipients, **common)
        insert_rows(
            Delivery, _DELIVERY, deliveries, lane=notification.lane, due_at=timezone.now(), **common
        )
    notification.tally = dict(tally)
    if survey.people > 5000 and connection.vendor == "postgresql":
        # With last week's statistics the planner would take these rows for a handful.
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE (SKIP_LOCKED) notifications_delivery, notifications_recipient")
    if survey.people > 1:
        _share_addresses(notification)
    return survey


def _page_again(recipient: Recipient, step: int, reachable: bool, tally: Counter[str]) -> None:
    recipient.step = step
    if reachable and recipient.outcome == Recipient.Outcome.FAILED:
        recipient.outcome = Recipient.Outcome.PENDING
        tally.update(failed=-1, pending=1)
    recipient.save(update_fields=["step", "outcome"])


def _share_addresses(notification: Notification) -> None:
    """An address is contacted once, for the first person who has it."""
    queued = notification.deliveries.filter(step=notification.step, status=Status.QUEUED)
    earlier = queued.filter(
        address=OuterRef("address"),
        channel=OuterRef("channel"),
        extension=OuterRef("extension"),
        pk__lt=OuterRef("pk"),
    )
    queued.filter(Exists(earlier)).update(status=Status.SHARED)
