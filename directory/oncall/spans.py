"""The arithmetic of a schedule, with no I/O. Times are in UTC, so that they compare truly."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, tzinfo
from itertools import count, pairwise

from directory.models import Agency, Contact
from directory.oncall.models import Override, Rotation, Schedule

Period = tuple[datetime, datetime]


@dataclass(frozen=True)
class Span:
    """One person, on call without a break from `start` until `end`."""

    schedule: Schedule
    tier: str
    contact: Contact
    start: datetime
    end: datetime
    override: bool = False


def instant(wall: datetime, zone: tzinfo) -> datetime:
    """A time that the clocks skip falls an hour later; one that they repeat, the first time."""
    return wall.replace(tzinfo=zone).astimezone(UTC)


def midnight(day: date, zone: tzinfo) -> datetime:
    return instant(datetime.combine(day, time()), zone)


def turns(
    rotation: Rotation, members: Sequence[Contact | None], agency: Agency, period: Period
) -> Iterator[tuple[Contact, datetime, datetime]]:
    """The whole turns that touch a period."""
    zone = agency.zone
    handover = agency.handover_time if rotation.handover_time is None else rotation.handover_time
    first = datetime.combine(rotation.starts_on, handover)
    last = instant(datetime.combine(rotation.ends_on or date(9000, 1, 1), handover), zone)
    elapsed = period[0].astimezone(zone).replace(tzinfo=None) - first
    # Begin early: around a clock change the wall clock misjudges the turn.
    for number in count(max(0, elapsed // rotation.turn - 2)):
        start = instant(first + number * rotation.turn, zone)
        if start >= min(period[1], last):
            return
        end = min(instant(first + (number + 1) * rotation.turn, zone), last)
        if end > max(start, period[0]) and (contact := members[number % len(members)]):
            yield contact, start, end


def resolve(regular: list[Span], overrides: list[Override], period: Period) -> list[Span]:
    """Lay one tier's overrides, oldest first, over its regular spans, and cut all to the period."""
    layers: list[Span | Override] = [*regular, *overrides]
    changes: dict[datetime, set[int]] = defaultdict(set, {edge: set() for edge in period})
    for number, layer in enumerate(layers):
        start, end = max(layer.start, period[0]), min(layer.end, period[1])
        if start < end:
            changes[start].add(number)
            changes[end].add(number)
    spans: list[Span] = []
    latest: dict[tuple[int, bool], int] = {}
    current: set[int] = set()
    for start, end in pairwise(sorted(changes)):
        current ^= changes[start]
        for layer in _winners(layers[number] for number in sorted(current)):
            override = isinstance(layer, Override)
            before = latest.get((layer.contact.pk, override))
            if before is not None and spans[before].end == start:
                spans[before] = replace(spans[before], end=end)
            else:
                latest[layer.contact.pk, override] = len(spans)
                spans.append(Span(layer.schedule, layer.tier, layer.contact, start, end, override))
    return spans


def _winners(layers: Iterable[Span | Override]) -> Iterable[Span | Override]:
    people: dict[int, Span | Override] = {}
    for layer in layers:
        if isinstance(layer, Override):
            if layer.replaces_id is None:
                people.clear()
            else:
                people.pop(layer.replaces_id, None)
        people[layer.contact.pk] = layer
    return people.values()


def uncovered(spans: Iterable[Span], period: Period) -> list[Period]:
    reached, end = (edge.astimezone(UTC) for edge in period)
    holes = []
    for span in sorted(spans, key=lambda span: span.start):
        if reached < min(span.start, end):
            holes.append((reached, min(span.start, end)))
        reached = max(reached, span.end)
    return [*holes, (reached, end)] if reached < end else holes
