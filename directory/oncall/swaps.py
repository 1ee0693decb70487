from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.models import Contact
from directory.oncall import roster
from directory.oncall.models import Override, Schedule
from directory.oncall.spans import Span

HORIZON = timedelta(days=400)

# A turn is named by whose it is and any time within it; None is now.
Turn = tuple[Contact, datetime | None]


@transaction.atomic
def swap(schedule: Schedule, first: Turn, second: Turn, tier: str | None = None) -> list[Override]:
    """Two people trade turns, or what is left of them, by a pair of overrides."""
    if first[0] == second[0]:
        raise ValidationError({"second": "A swap takes two different people."})
    Schedule.objects.select_for_update(no_key=True).get(pk=schedule.pk)
    now = timezone.now()
    spans = roster.spans(schedule, now, now + HORIZON, tier)
    one, other = (
        _find(spans, name, turn, now) for name, turn in (("first", first), ("second", second))
    )
    return [
        Override.objects.create(
            agency=schedule.agency,
            schedule=schedule,
            tier=span.tier,
            start=span.start,
            end=span.end,
            contact=taker,
            replaces=span.contact,
            note=f"Swap with {span.contact}"[:200],
        )
        for span, taker in ((one, other.contact), (other, one.contact))
    ]


def _find(spans: list[Span], name: str, turn: Turn, now: datetime) -> Span:
    contact, at = turn[0], turn[1] or now
    found = [span for span in spans if span.contact == contact and span.start <= at < span.end]
    if not found:
        raise ValidationError({name: f"{contact} is not on call then, or that time has passed."})
    if len(found) > 1:
        raise ValidationError({name: f"{contact} is both primary and backup then. Give the tier."})
    if found[0].end == now + HORIZON:
        raise ValidationError({name: f"{contact}’s turn has no end in sight. Add an override."})
    return found[0]
