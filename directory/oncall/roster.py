"""Who is on call: shifts and rotations together, with overrides laid over them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from django.db.models import Q, QuerySet

from directory.models import Contact
from directory.oncall.models import Absence, Member, Override, Schedule, Shift, Tier
from directory.oncall.spans import Period, Span, WholeTurn, covered, resolve, turns, uncovered

HORIZON = timedelta(days=400)


def on_call(schedule: Schedule, at: datetime, tier: str = Tier.PRIMARY) -> list[Contact]:
    """The active contacts on call at an instant, in three queries, or four if there are several."""
    at = at.astimezone(UTC)
    return [span.contact for span in spans(schedule, at, at + timedelta.resolution, tier)]


def spans(
    schedule: Schedule, start: datetime, end: datetime, tier: str | None = None
) -> list[Span]:
    """Who is on call when, cut to the period and in order of start. Both tiers unless told."""
    period = start.astimezone(UTC), end.astimezone(UTC)
    tiers = [tier] if tier else Tier.values
    regular, overrides = _layers(schedule, tiers, period)
    # An absence never empties a tier, so it matters only where there is someone else.
    several = len({span.contact for span in regular} | {one.contact for one in overrides}) > 1
    away = list(absences(schedule, *period)) if several else []
    resolved = [
        span
        for one in tiers
        for span in resolve(
            [span for span in regular if span.tier == one],
            [override for override in overrides if override.tier == one],
            period,
            away,
        )
    ]
    return sorted(resolved, key=lambda span: span.start)


def absences(schedule: Schedule, start: datetime, end: datetime) -> QuerySet[Absence]:
    touching = Absence.objects.filter(calendar__schedule=schedule, start__lt=end, end__gt=start)
    return touching.select_related("contact").order_by("start", "id")


def covers_nothing(override: Override) -> bool:
    """Whether the person whom it replaces has no time in its tier for it to take."""
    start = override.start.astimezone(UTC)
    period = start, min(override.end.astimezone(UTC), start + HORIZON)
    if override.replaces_id is None:
        return False
    regular, overrides = _layers(override.schedule, [override.tier], period)
    older = {one.contact for one in overrides if one.pk < override.pk}
    return override.replaces not in older | {span.contact for span in regular}


def spans_of(contact: Contact, start: datetime, end: datetime) -> list[Span]:
    """One person's time on call, over all of the agency's schedules."""
    own = [
        span
        for schedule in Schedule.objects.filter(agency=contact.agency_id)
        for span in spans(schedule, start, end)
        if span.contact == contact
    ]
    return sorted(own, key=lambda span: span.start)


def gaps(
    schedule: Schedule, start: datetime, end: datetime, tier: str = Tier.PRIMARY
) -> list[Period]:
    return uncovered(spans(schedule, start, end, tier), (start, end))


def _layers(
    schedule: Schedule, tiers: list[str], period: Period
) -> tuple[list[Span], list[Override]]:
    """With inactive people, since whoever replaces one still takes their time."""
    touching = Q(schedule=schedule, tier__in=tiers, start__lt=period[1], end__gt=period[0])
    shifts = Shift.objects.filter(touching).select_related("contact").order_by("id")
    overrides = Override.objects.filter(touching).select_related("contact", "schedule")
    regular = [
        *_rotation_spans(schedule, tiers, period),
        *(Span(schedule, shift.tier, shift.contact, shift.start, shift.end) for shift in shifts),
    ]
    return regular, list(overrides.order_by("id"))


def _rotation_spans(schedule: Schedule, tiers: list[str], period: Period) -> Iterator[Span]:
    members = Member.objects.filter(rotation__schedule=schedule, rotation__tier__in=tiers)
    rotations = defaultdict(list)
    for member in members.select_related("contact", "rotation__agency"):
        rotations[member.rotation].append(member.contact)
    for rotation, contacts in rotations.items():
        for contact, start, end in turns(rotation, contacts, rotation.agency, period):
            if not rotation.part_time:
                yield Span(schedule, rotation.tier, contact, start, end)
                continue
            whole = WholeTurn(rotation.pk, start, end)
            within = max(start, period[0]), min(end, period[1])
            for part in covered(rotation, rotation.agency, within):
                yield Span(schedule, rotation.tier, contact, *part, part_of=whole)
