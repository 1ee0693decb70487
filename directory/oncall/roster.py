"""Who is on call: shifts and rotations together, with overrides laid over them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from directory.models import Contact
from directory.oncall.models import Member, Override, Schedule, Shift, Tier
from directory.oncall.spans import Period, Span, resolve, turns, uncovered


def on_call(schedule: Schedule, at: datetime, tier: str = Tier.PRIMARY) -> list[Contact]:
    """The active contacts on call at an instant, in three queries."""
    at = at.astimezone(UTC)
    return [span.contact for span in spans(schedule, at, at + timedelta.resolution, tier)]


def spans(
    schedule: Schedule, start: datetime, end: datetime, tier: str | None = None
) -> list[Span]:
    """Who is on call when, cut to the period and in order of start. Both tiers unless told."""
    period = start.astimezone(UTC), end.astimezone(UTC)
    tiers = [tier] if tier else Tier.values
    touching = {
        "schedule": schedule,
        "tier__in": tiers,
        "start__lt": period[1],
        "end__gt": period[0],
        "contact__active": True,
    }
    shifts = Shift.objects.filter(**touching).select_related("contact").order_by("id")
    overrides = Override.objects.filter(**touching).select_related("contact", "schedule")
    overrides = overrides.order_by("id")
    regular = [
        *_rotation_spans(schedule, tiers, period),
        *(Span(schedule, shift.tier, shift.contact, shift.start, shift.end) for shift in shifts),
    ]
    resolved = [
        span
        for one in tiers
        for span in resolve(
            [span for span in regular if span.tier == one],
            [override for override in overrides if override.tier == one],
            period,
        )
    ]
    return sorted(resolved, key=lambda span: span.start)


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


def _rotation_spans(schedule: Schedule, tiers: list[str], period: Period) -> Iterator[Span]:
    members = Member.objects.filter(rotation__schedule=schedule, rotation__tier__in=tiers)
    rotations = defaultdict(list)
    for member in members.select_related("contact", "rotation__agency"):
        rotations[member.rotation].append(member.contact)
    for rotation, contacts in rotations.items():
        for contact, start, end in turns(rotation, contacts, rotation.agency, period):
            if contact.active:
                yield Span(schedule, rotation.tier, contact, start, end)
