from collections import defaultdict
from datetime import UTC, datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.models import Contact
from directory.oncall import roster
from directory.oncall.models import Override, Schedule
from directory.oncall.roster import HORIZON
from directory.oncall.spans import Period, Span, uncovered

# A turn is named by whose it is and any time within it; None is now.
Turn = tuple[Contact, datetime | None]


@transaction.atomic
def swap(schedule: Schedule, first: Turn, second: Turn, tier: str | None = None) -> list[Override]:
    """Two people trade turns, or what is left of them, by overrides."""
    if first[0] == second[0]:
        raise ValidationError({"second": "A swap takes two different people."})
    Schedule.objects.select_for_update(no_key=True).get(pk=schedule.pk)
    now = timezone.now()
    spans = roster.spans(schedule, now, now + HORIZON, tier)
    one, other = (
        _find(spans, name, turn, now) for name, turn in (("first", first), ("second", second))
    )
    made = [
        Override.objects.create(
            agency=schedule.agency,
            schedule=schedule,
            tier=given[0].tier,
            start=start,
            end=end,
            contact=taken[0].contact,
            replaces=given[0].contact,
            note=f"Swap with {given[0].contact}"[:200],
        )
        for given, taken in ((one, other), (other, one))
        for start, end in _periods(given, taken, spans)
    ]
    if not made:
        raise ValidationError({"second": "Both are on call at the same times already."})
    return made


def whole_turns(spans: list[Span]) -> list[list[Span]]:
    """A turn is one span or, in a part-time rotation, all of its days or nights."""
    found = defaultdict(list)
    for span in spans:
        found[span.contact, span.tier, span.part_of or span.start].append(span)
    return list(found.values())


def _find(spans: list[Span], name: str, turn: Turn, now: datetime) -> list[Span]:
    contact, at = turn[0], (turn[1] or now).astimezone(UTC)
    own = whole_turns([span for span in spans if span.contact == contact])
    found = [parts for parts in own if any(span.start <= at < span.end for span in parts)] or [
        parts
        for parts in own
        if (whole := parts[0].part_of) and max(whole.start, now) <= at < whole.end
    ]
    if not found:
        raise ValidationError({name: f"{contact} is not on call then, or that time has passed."})
    if len({parts[0].tier for parts in found}) > 1:
        raise ValidationError({name: f"{contact} is both primary and backup then. Give the tier."})
    if len(found) > 1:
        raise ValidationError({name: f"{contact} has two turns then. Give a time on call in one."})
    last = found[0][-1]
    if (last.part_of or last).end >= now + HORIZON:
        raise ValidationError({name: f"{contact}’s turn has no end in sight. Add an override."})
    return found[0]


def _periods(given: list[Span], taken: list[Span], spans: list[Span]) -> list[Period]:
    """As few periods as hand over all of one turn, and no other time of either person's."""
    tier, pair = given[0].tier, (given[0].contact, taken[0].contact)
    theirs = [span for span in spans if span.tier == tier and span.contact in pair]
    # Where the two turns overlap, both people stay on call.
    shared = [span for span in taken if span.tier == tier]
    periods: list[Period] = []
    for span in given:
        for start, end in uncovered(shared, (span.start, span.end)):
            if periods and not any(s.start < start and s.end > periods[-1][1] for s in theirs):
                start = periods.pop()[0]
            periods.append((start, end))
    return periods
