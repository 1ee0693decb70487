"""Writing an audience into the outbox."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import Q
from django.utils import timezone

from directory.models import Channel, Contact
from notifications.audience.area import Scene, scene_of
from notifications.audience.finding import Found, find_people
from notifications.audience.people import Person, opted_out, people
from notifications.audience.routing import Router
from notifications.audience.rows import Rows
from notifications.audience.survey import Survey
from notifications.channels.routes import is_configured
from notifications.content.purposes import purpose_of
from notifications.models import Kind, Mode, Notification

MAX_SMS_TEXT = 1400


def audience_of(
    notification: Notification, to: dict[str, Any], in_order: bool = True
) -> Iterator[list[Person]]:
    at = max(notification.send_at, timezone.now())
    who, points = who_may_get(notification), points_for(notification)
    return people(notification.agency, to, at, who, points, in_order)


def find_audience(
    notification: Notification, scene: Scene | None, enough: int | None = None, cities: bool = False
) -> Found:
    at, who = max(notification.send_at, timezone.now()), who_may_get(notification)
    return find_people(notification.agency, notification.to, at, scene, who, enough, cities)


def count_audience(notification: Notification) -> tuple[Found, Survey]:
    """All of it, with its head count by city."""
    found = find_audience(notification, scene_of(notification.agency, notification.to), cities=True)
    return found, survey_of(notification, found)


def survey_of(notification: Notification, found: Found) -> Survey:
    survey = Survey(notification.agency, notification.to)
    survey.add_homes(found.homes.city, found.homes.longitude, found.homes.latitude)
    return survey


def who_may_get(notification: Notification) -> Q:
    purpose, only = purpose_of(notification), Q()
    if notification.mode == Mode.DRILL:
        partners = [Contact.Kind.PARTNER] if purpose.partners_in_drills else []
        only &= Q(kind__in=[Contact.Kind.STAFF, *partners])
    if notification.category == Notification.Category.ROUTINE:
        exempt = Q() if notification.kind == Kind.CALLOUT else ~Q(kind=Contact.Kind.RESIDENT)
        only &= Q(routine_opt_in=True) | exempt
    return only


def points_for(notification: Notification) -> Q:
    points = Q() if purpose_of(notification).unconfirmed_points else Q(confirmed_at__isnull=False)
    if notification.kind == Kind.CALLOUT:
        points &= Q(channel__in=notification.channels)
    return points


def router_for(
    notification: Notification, channels: list[str], addresses: list[str] | None = None
) -> Router:
    """With `addresses`, it knows the opt-outs of those alone."""
    in_order = notification.strategy == Notification.Strategy.IN_ORDER
    callout = notification.kind == Kind.CALLOUT
    stand_ins = set()
    if not callout and purpose_of(notification).other_channels:
        stand_ins = set(filter(is_configured, Channel.values))
        texts = {"en": notification.text} | notification.translations | notification.short_texts
        if max(map(len, texts.values())) > MAX_SMS_TEXT:
            stand_ins.discard(Channel.SMS)
    blocked = opted_out(notification.agency, notification.lane, addresses)
    return Router(channels, blocked, callout and not in_order, in_order, stand_ins)


def add_recipients(
    notification: Notification, batches: Iterable[list[Person]], router: Router
) -> Survey:
    """Write recipients and deliveries for the present step. The caller saves the notification."""
    survey = Survey(notification.agency, notification.to)
    place = 0
    for batch in batches:
        Rows(notification, batch, router, survey, place).write()
        place += len(batch)
    return survey
