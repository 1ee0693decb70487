from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from urllib.parse import urlencode

from django.urls import reverse
from django.utils import timezone
from django.utils.dateformat import format as format_date

from directory.base.findings import Finding, check
from directory.models import Agency, OptOut, Point
from directory.oncall import roster
from directory.oncall.calendars.importing import describe_unmatched, to_review
from directory.oncall.models import Calendar, Override, Schedule, Tier
from directory.oncall.spans import Period, Span, uncovered

AHEAD = timedelta(days=14)
STALE_AFTER = timedelta(hours=2)


@check
def schedule_gaps(agency: Agency) -> Iterator[Finding]:
    now = timezone.now()
    for schedule in Schedule.objects.filter(agency=agency):
        spans = roster.spans(schedule, now, now + AHEAD)
        primary, backup = ([span for span in spans if span.tier == tier] for tier in Tier.values)
        if gaps := uncovered(primary, (now, now + AHEAD)):
            message = f"Nobody is on call for {schedule} {_when(agency, gaps)}."
            yield Finding("rota-gap", "error", message, _month(agency, schedule, gaps))
        if backup and (gaps := uncovered(backup, (now, now + AHEAD))):
            message = f"{schedule} has no backup {_when(agency, gaps)}."
            yield Finding("rota-backup-gap", "warning", message, _month(agency, schedule, gaps))
        if alone := _own_backup(primary, backup):
            message = f"On {schedule}, the primary is their own backup {_when(agency, alone)}."
            yield Finding("rota-own-backup", "warning", message, _month(agency, schedule, alone))
        yield from _unreachable(agency, spans)
        yield from _away(schedule, spans, (now, now + AHEAD))


def _away(schedule: Schedule, spans: list[Span], period: Period) -> Iterator[Finding]:
    clashes = defaultdict(list)
    for absence in roster.absences(schedule, *period):
        for span in spans:
            start, end = max(span.start, absence.start), min(span.end, absence.end)
            if span.contact == absence.contact and start < end:
                clashes[span.contact, span.tier, absence.note].append((start, end))
    for (contact, tier, title), periods in clashes.items():
        form = {"schedule": schedule.pk, "tier": tier, "replaces": contact.pk}
        times = {"start": periods[0][0].isoformat(), "end": periods[0][1].isoformat()}
        yield Finding(
            "on-call-away",
            "error" if tier == Tier.PRIMARY else "warning",
            f"A calendar says “{title}”, but {contact} is {tier} for {schedule} "
            f"{_when(schedule.agency, periods)}, and will be paged until someone stands in.",
            f"{reverse('admin:oncall_override_add')}?{urlencode(form | times)}",
        )


@check
def unused_overrides(agency: Agency) -> Iterator[Finding]:
    now = timezone.now()
    coming = Override.objects.filter(agency=agency, start__lt=now + AHEAD, end__gt=now)
    for override in coming.select_related("agency", "schedule", "contact", "replaces"):
        if roster.covers_nothing(override):
            fix = reverse("admin:oncall_override_change", args=[override.pk])
            yield Finding("override-unused", "warning", describe_unused(override), fix)


def describe_unused(override: Override) -> str:
    return (
        f"{override.contact} stands in for nobody: {override.replaces} is not {override.tier} for "
        f"{override.schedule} {_when(override.agency, [(override.start, override.end)])}. "
        "Check the override’s tier and times, or leave “Replaces” empty."
    )


def _own_backup(primary: list[Span], backup: list[Span]) -> list[Period]:
    periods = []
    for span in primary:
        others = [other for other in (*primary, *backup) if other.contact != span.contact]
        for twin in backup:
            start, end = max(span.start, twin.start), min(span.end, twin.end)
            if twin.contact == span.contact and start < end:
                periods += uncovered(others, (start, end))
    return periods


def _unreachable(agency: Agency, spans: list[Span]) -> Iterator[Finding]:
    points = Point.objects.filter(contact__in={span.contact for span in spans}, problem="")
    usable = points.dialable().exclude(pk__in=points.opted_out(OptOut.Scope.PAGES))
    seen = set(usable.values_list("contact", flat=True))
    for span in spans:
        if span.contact.pk not in seen:
            seen.add(span.contact.pk)
            yield Finding(
                "on-call-unreachable",
                "error",
                f"{span.contact} is on call for {span.schedule} "
                f"{_when(agency, [(span.start, span.end)])}, but has no working phone or email.",
                reverse("admin:directory_contact_change", args=[span.contact.pk]),
            )


@check
def calendars(agency: Agency) -> Iterator[Finding]:
    now = timezone.now()
    for calendar in Calendar.objects.filter(agency=agency).defer("last_good_copy"):
        fix = reverse("admin:oncall_calendar_change", args=[calendar.pk])
        name = f"The calendar “{calendar}”"
        read = _time(agency, calendar.read_at) if calendar.read_at else "never"
        if calendar.error:
            message = f"{name} is broken: {calendar.error} Its last good copy ({read}) is in use."
            yield Finding("calendar-broken", "error", message, fix)
        elif calendar.url and (not calendar.read_at or calendar.read_at < now - STALE_AFTER):
            message = f"{name} is stale (last read: {read}). Are the clock and workers running?"
            yield Finding("calendar-stale", "warning", message, fix)
        review = reverse("admin:oncall_schedule_titles", args=[calendar.schedule_id])
        for entry in to_review(calendar):
            soon = datetime.fromisoformat(entry["start"]) < now + AHEAD
            message = f"{name}: {describe_unmatched(entry)}"
            yield Finding("shift-unmatched", "error" if soon else "warning", message, review)
        for warning in calendar.warnings:
            yield Finding("calendar-warning", "warning", f"{name}: {warning}", fix)


def _time(agency: Agency, at: datetime) -> str:
    return format_date(at.astimezone(agency.zone), "D M j, H:i")


def _when(agency: Agency, periods: list[Period]) -> str:
    shown = [f"from {_time(agency, start)} to {_time(agency, end)}" for start, end in periods[:3]]
    return "; ".join(shown) + (f"; and {len(periods) - 3} more" if len(periods) > 3 else "")


def _month(agency: Agency, schedule: Schedule, periods: list[Period]) -> str:
    page = reverse("admin:oncall_schedule_month", args=[schedule.pk])
    return f"{page}?month={periods[0][0].astimezone(agency.zone):%Y-%m}"
