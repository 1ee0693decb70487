"""Prometheus metrics. They are read from the database, so any web process gives the whole."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import numpy as np
from django.conf import settings
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric

from directory.models import Agency
from notifications.alarms.raising import standing
from notifications.alarms.watchdog import review_if_overdue
from notifications.models import Delivery, Kind, Lane, Mode, Notification, Pace, Result, State
from notifications.workers.heartbeats import health
from warning.operations import vitals
from warning.operations.backups.making import backup_age
from warning.weather.feed.polling import feed_age

_WINDOW = timedelta(days=1)
_PERCENTILES = (50, 95, 100)


def metrics(request: HttpRequest) -> HttpResponse:
    """They span agencies, so they take the operator's token and no agency's."""
    if not settings.METRICS_TOKEN:
        return HttpResponse("Set METRICS_TOKEN to turn metrics on.", "text/plain", 404)
    given = request.headers.get("Authorization", "")
    if not constant_time_compare(given, f"Bearer {settings.METRICS_TOKEN}"):
        challenge = {"WWW-Authenticate": "Bearer"}
        return HttpResponse(
            "Send METRICS_TOKEN as a bearer token.", "text/plain", 401, headers=challenge
        )
    return HttpResponse(generate_latest(_Readings()), CONTENT_TYPE_PLAIN_0_0_4)


class _Readings:
    def collect(self) -> Iterator[Metric]:
        review_if_overdue()
        yield from _machinery()
        since = timezone.now() - _WINDOW
        # Every state, so that the index on state and expiry is used.
        recent = Notification.objects.filter(state__in=State.values, expires_at__gt=since)
        live = recent.filter(mode=Mode.LIVE, started_at__gt=since)
        yield from _pages(live.filter(kind=Kind.PAGE))
        yield from _outcomes(live.exclude(kind=Kind.DIRECT))


def _gauge(name: str, meaning: str, labels: str, values: dict[Any, Any]) -> Metric:
    gauge = GaugeMetricFamily(f"warningpoint_{name}", meaning, labels=labels.split())
    for key, value in values.items():
        if value is not None:
            number = value.total_seconds() if isinstance(value, timedelta) else value
            gauge.add_metric(list(map(str, key if isinstance(key, tuple) else [key])), number)
    return gauge


def _machinery() -> Iterator[Metric]:
    yield _gauge("alive", "1 if this process was heard from in the last 10 s.", "part", health())
    alarms = Counter(standing().values_list("agency__slug", "code"))
    yield _gauge("alarms", "Alarms that stand, in all.", "", {(): alarms.total()})
    yield _gauge("alarms_standing", "Alarms that stand.", "agency code", alarms)
    waits = {lane: vitals.longest_wait(lane) for lane in Lane.values}
    yield _gauge("oldest_due_delivery_seconds", "How long it has waited to leave.", "lane", waits)
    counts = {lane: vitals.due(lane).count() for lane in Lane.values}
    yield _gauge("due_deliveries", "Deliveries that are due and unsent.", "lane", counts)
    failures: Counter[tuple[str, ...]] = Counter()
    for pace in Pace.objects.filter(key__contains=":"):
        # The rest of the key is a phone number.
        failures[tuple(pace.key.split(":")[:2])] += pace.failures
    yield _gauge("provider_failures", "Its failures in a row.", "channel route", failures)
    yield _gauge("feed_age_seconds", "Since the last good poll of the NWS.", "", {(): feed_age()})
    yield _gauge("backup_age_seconds", "Since the last backup.", "", {(): backup_age()})


def _pages(pages: QuerySet[Notification]) -> Iterator[Metric]:
    slugs = Agency.objects.values_list("slug", flat=True)
    states = Counter({(slug, state): 0 for slug in slugs for state in State.values[2:]})
    waits = defaultdict(list)
    for slug, state, began, answered in pages.values_list(
        "agency__slug", "state", "started_at", "acknowledged_at"
    ):
        states[slug, state] += 1
        if began and answered:
            waits[slug].append((answered - began).total_seconds())
    yield _gauge("pages", "Live pages of the last day.", "agency state", states)
    spread = {(slug, q): np.percentile(own, q) for slug, own in waits.items() for q in _PERCENTILES}
    meaning = "Time to acknowledge, over the last day's live pages."
    yield _gauge("acknowledge_seconds", meaning, "agency percentile", spread)


def _outcomes(sent: QuerySet[Notification]) -> Iterator[Metric]:
    people: Counter[tuple[str, str, str]] = Counter()
    for slug, kind, tally in sent.values_list("agency__slug", "kind", "tally"):
        people.update({(slug, kind, outcome): count for outcome, count in tally.items()})
    yield _gauge(
        "people", "Recipients of the last day's live sends.", "agency kind outcome", people
    )
    # A call-out's failures are in its tally; counting its million rows at each scrape would hurt.
    failed = Delivery.objects.filter(
        notification__in=sent.exclude(kind=Kind.CALLOUT), result=Result.FAILED
    )
    rows = failed.values_list("channel", "error").annotate(count=Count("pk"))
    errors = {(channel, error): count for channel, error, count in rows}
    meaning = "Failed attempts of the last day's live pages and notices."
    yield _gauge("failed_deliveries", meaning, "channel error", errors)
