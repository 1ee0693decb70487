"""Schedules for calendar apps, which cannot sign in: the address is the password."""

from datetime import timedelta

import icalendar
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from directory.oncall import roster
from directory.oncall.models import Feed
from directory.oncall.spans import Span, midnight

BEHIND = timedelta(days=31)
AHEAD = timedelta(days=366)


@require_safe
@never_cache
def serve(request: HttpRequest, secret: str) -> HttpResponse:
    feeds = Feed.objects.filter(Q(contact=None) | Q(contact__active=True))
    body = write(get_object_or_404(feeds, secret=secret))
    return HttpResponse(body, "text/calendar; charset=utf-8", headers={"X-Robots-Tag": "noindex"})


def write(feed: Feed) -> bytes:
    zone = feed.agency.zone
    today = timezone.localdate(timezone=zone)
    period = midnight(today - BEHIND, zone), midnight(today + AHEAD, zone)
    if feed.schedule:
        spans = roster.spans(feed.schedule, *period)
    else:
        assert feed.contact
        spans = roster.spans_of(feed.contact, *period)
    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//Warning Point//On-call//EN")
    calendar.add("x-wr-calname", _one_line(str(feed)))
    calendar.add("x-published-ttl", "PT1H")
    for span in spans:
        subject = span.contact if feed.schedule else span.schedule
        calendar.add_component(_event(span, f"On call ({span.tier}): {subject}", feed))
    written: bytes = calendar.to_ical()
    return written


def _event(span: Span, title: str, feed: Feed) -> icalendar.Event:
    event = icalendar.Event()
    key = f"{span.schedule.pk}-{span.tier}-{span.contact.pk}-{span.start:%Y%m%dT%H%M%S}"
    event.add("uid", f"{key}@{feed.agency.slug}.warningpoint")
    event.add("dtstamp", timezone.now())
    event.add("dtstart", span.start)
    event.add("dtend", span.end)
    event.add("summary", _one_line(title))
    # A week on call does not make anyone busy for a week.
    event.add("transp", "TRANSPARENT")
    return event


def _one_line(text: str) -> str:
    return " ".join(text.split())
