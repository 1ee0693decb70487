"""Watching live sends by their outcomes, whatever the error or the lack of one."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from django.db.models import Count, Min, Q, QuerySet
from django.utils import timezone

from notifications.alarms.kinds import (
    EXPIRING_UNSENT,
    FAILED_SENDS,
    PAGE_NOT_SENT,
    PAGE_UNANSWERED,
    REACHED_NOBODY,
    ROUTE_FAILING,
    SEND_FAILING,
)
from notifications.alarms.raising import Cause, standing
from notifications.alarms.watchdog import last_review, watch
from notifications.channels.errors import RANG
from notifications.content.purposes import PURPOSES, purpose_of
from notifications.content.wording import named
from notifications.models import Alarm, Delivery, Kind, Mode, Notification, Result, State, Status
from notifications.models.notification import MOST_SETBACKS, SENDING_STATES
from notifications.outbox.attempts import OPEN
from notifications.outbox.forecast import Forecast
from notifications.outbox.retry_policy import GOOD

# The watchdog's rounds then have the alarm up by 30 seconds.
_PAGE_WAIT = timedelta(seconds=25)
_MANY_FAILURES = 5
# Its last outcomes can come this long after it has expired.
_STRAGGLERS = timedelta(minutes=15)
_KINDS = (*FAILED_SENDS, PAGE_UNANSWERED)


def _live() -> QuerySet[Notification]:
    watched = [name for name, purpose in PURPOSES.items() if purpose.watched]
    rows = Notification.objects.filter(mode=Mode.LIVE, purpose__in=watched)
    return rows.exclude(kind=Kind.DIRECT).select_related("agency").defer("to").order_by("pk")


@watch(PAGE_NOT_SENT)
def pages_not_gone() -> Iterator[Cause]:
    now = timezone.now()
    pages = _live().filter(
        kind=Kind.PAGE,
        state__in=SENDING_STATES,
        expires_at__gt=now,
        started_at__lte=now - _PAGE_WAIT,
    )
    # One that was taken and then failed before has not gone merely by being taken again.
    taken = Q(status=Status.ACCEPTED) & (Q(excused=0) | Q(sent_at__lt=now - _PAGE_WAIT))
    steps = (
        Delivery.objects.filter(notification__in=list(pages.values_list("pk", flat=True)))
        .values("notification", "step")
        .annotate(
            gone=Count("pk", filter=taken | Q(result__in=GOOD) | Q(error__in=(*RANG, "busy"))),
            owed=Count("pk", filter=Q(status__in=OPEN)),
            began=Min("due_at"),
        )
        .filter(Q(step=0) | Q(began__lte=now - _PAGE_WAIT), gone=0, owed__gt=0)
    )
    for page in pages.filter(pk__in={step["notification"] for step in steps}):
        text = f"{named(page)} has not gone out."
        yield Cause(PAGE_NOT_SENT, page.agency_id, text, str(page.pk), page)


@watch(*_KINDS)
def outcomes() -> Iterator[Cause]:
    now, codes = timezone.now(), [kind.code for kind in _KINDS]
    alarmed = standing().filter(code__in=codes).exclude(notification=None)
    # What ended badly is raised once, though it goes on being true.
    seen = Alarm.objects.filter(code__in=codes, past=True).exclude(cleared_at=None)
    states = (State.ACTIVE, State.EXHAUSTED, State.EXPIRED, State.COMPLETED)
    lately = Q(expires_at__gt=last_review() - _STRAGGLERS)
    lately |= Q(pk__in=list(alarmed.values_list("notification", flat=True)))
    rows = _live().filter(lately, state__in=states, started_at__isnull=False)
    rows = rows.exclude(state=State.COMPLETED, good_attempts__gt=_MANY_FAILURES, failed_attempts=0)
    forecast = Forecast(now)
    for one in rows:
        cause = _judge(one, now, forecast)
        if cause and not seen.filter(code=cause.kind.code, key=cause.key).exists():
            yield cause


def _judge(one: Notification, now: datetime, forecast: Forecast) -> Cause | None:
    counts = Counter(one.counts)
    people, reached = counts["recipients"], counts["reached"]
    reached += counts["accepted"] + counts["voicemail"]
    cause = partial(Cause, agency_id=one.agency_id, key=str(one.pk), notification=one)
    over = one.state != State.ACTIVE
    if one.kind == Kind.PAGE and over and purpose_of(one).loud:
        fate = "has not been taken" if one.need == one.Need.ONE else "still lacks some answers"
        fate = fate if reached else "has reached nobody"
        return cause(PAGE_UNANSWERED, text=f"{named(one)} {fate}.", past=True)
    if reached * 2 > people:
        return None
    if one.is_settling and not one.is_sending(now):
        return _as_it_stands(one)
    if over and (one.resends.exists() or one.lifted_at or one.updates.exists()):
        return None  # A person has taken it in hand.
    if one.state == State.EXPIRED and _mostly_unsent(one, people):
        text = f"{named(one)} expired mostly unsent, having reached {reached:,} of {people:,}."
        return cause(EXPIRING_UNSENT, text=text, past=True)
    if over and not reached and (people or not one.corrects_id) and not _may_yet_arrive(one):
        doubt = ", as far as we can tell" if counts["pending"] else ""
        return cause(REACHED_NOBODY, text=f"{named(one)} reached nobody{doubt}.", past=True)
    failing = f"Most attempts to deliver {named(one)} {'failed' if over else 'are failing'}."
    if _mostly_fails(one, counts):
        return cause(SEND_FAILING, text=failing, past=over)
    if over:
        return None
    if one.kind != Kind.PAGE and forecast.mostly_unsent(one):
        ends = one.expires_at.astimezone(one.agency.zone)
        text = (
            f"{named(one)} will expire at {ends:%H:%M} with most of its {people:,} people untold."
        )
        return cause(EXPIRING_UNSENT, text=text)
    if (
        one.setbacks >= MOST_SETBACKS - 2
        and not standing().filter(code=ROUTE_FAILING.code).exists()
    ):
        return cause(SEND_FAILING, text=failing, patience=15)
    return None


def _may_yet_arrive(one: Notification) -> bool:
    """What a provider has taken may. What a dead worker held, or is still in doubt, may not."""
    if not one.counts["pending"]:
        return False
    taken = one.deliveries_under_way().filter(status=Status.ACCEPTED)
    return one.state != State.EXPIRED or taken.exists()


def _as_it_stands(one: Notification) -> Cause | None:
    """Its counts are still being closed, so nothing new can be said of it yet."""
    kinds = {kind.code: kind for kind in _KINDS}
    alarm = standing().filter(code__in=kinds, key=str(one.pk)).first()
    if alarm is None:
        return None
    return Cause(kinds[alarm.code], one.agency_id, alarm.text, alarm.key, one, alarm.past)


def _mostly_unsent(one: Notification, people: int) -> bool:
    if standing().filter(code=EXPIRING_UNSENT.code, key=str(one.pk), past=True).exists():
        return True
    unsent = one.deliveries.filter(result=Result.UNSENT).values("contact").distinct()
    return unsent[people // 2 :].exists()


def _mostly_fails(one: Notification, counts: Counter[str]) -> bool:
    if (
        counts["failed"] >= 3
        and counts["failed"] * 2 > counts["recipients"]
        and one.failed_attempts
    ):
        return True
    failed, good = one.failed_attempts, one.good_attempts
    if one.kind != Kind.CALLOUT or len(one.channels) > 1:
        # A text to a landline is no failure while its call is still to come.
        failed, good = min(failed, counts["failed"]), counts["reached"] + counts["voicemail"]
    if failed < max(_MANY_FAILURES, good + 1):
        return False
    # Failures are reported sooner than deliveries, so what is on its way counts as good.
    return failed > good + one.deliveries_under_way().count()
