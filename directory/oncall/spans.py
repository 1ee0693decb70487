"""The arithmetic of a schedule, with no I/O. Times are in UTC, so that they compare truly."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import count, pairwise
from typing import NamedTuple

from dateutil.relativedelta import relativedelta

from directory.models import Agency, Contact
from directory.oncall.models import Absence, Override, Rotation, Schedule

Period = tuple[datetime, datetime]
DAY = timedelta(days=1)


class WholeTurn(NamedTuple):
    """A turn of a part-time rotation, from handover to handover."""

    rotation: int
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Span:
    """One person, on call without a break from `start` until `end`."""

    schedule: Schedule
    tier: str
    contact: Contact
    start: datetime
    end: datetime
    override: bool = False
    part_of: WholeTurn | None = None


def instant(wall: datetime, zone: tzinfo) -> datetime:
    """A time that the clocks skip falls an hour later; one that they repeat, the first time."""
    return wall.replace(tzinfo=zone).astimezone(UTC)


def midnight(day: date, zone: tzinfo) -> datetime:
    return instant(datetime.combine(day, time()), zone)


def turns(
    rotation: Rotation, members: Sequence[Contact | None], agency: Agency, period: Period
) -> Iterator[tuple[Contact, datetime, datetime]]:
    """The whole turns that touch a period."""
    zone, handover = agency.zone, _handover(rotation, agency)
    first = datetime.combine(rotation.starts_on, handover)
    last = instant(datetime.combine(rotation.ends_on or date(9000, 1, 1), handover), zone)
    elapsed = period[0].astimezone(zone).replace(tzinfo=None) - first
    # Begin early: turns differ in length, and around a clock change the wall clock misleads.
    for number in count(max(0, elapsed // rotation.turn - 4)):
        start = instant(_turn_begins(rotation, first, number), zone)
        if start >= min(period[1], last):
            return
        end = min(instant(_turn_begins(rotation, first, number + 1), zone), last)
        if end > max(start, period[0]) and (contact := members[number % len(members)]):
            yield contact, start, end


def _handover(rotation: Rotation, agency: Agency) -> time:
    given = rotation.handover_time, rotation.from_time, agency.handover_time
    return next(one for one in given if one is not None)


def _turn_begins(rotation: Rotation, first: datetime, number: int) -> datetime:
    if rotation.unit == Rotation.Unit.MONTHS:
        # Counted from the first turn, so that the 31st comes back after February.
        return first + relativedelta(months=number * rotation.length)
    if rotation.unit == Rotation.Unit.DAYS:
        # Only covered days count, or some members' turns would always fall on days off.
        offsets = sorted((day - first.weekday()) % 7 for day in rotation.days)
        weeks, rest = divmod(number * rotation.length, len(offsets))
        return first + timedelta(weeks=weeks, days=offsets[rest])
    return first + number * rotation.turn


def covered(rotation: Rotation, agency: Agency, period: Period) -> Iterator[Period]:
    """The parts of a period that fall on a rotation's weekdays and within its daily hours."""
    zone, opens, closes = agency.zone, rotation.from_time, rotation.until_time
    if opens is None or closes is None:
        opens = closes = _handover(rotation, agency)
    first, last = (edge.astimezone(zone).date() for edge in period)
    for offset in range(-2, (last - first).days + 2):
        if (day := first + offset * DAY).weekday() in rotation.days:
            start = instant(datetime.combine(day, opens), zone)
            end = instant(datetime.combine(day if opens < closes else day + DAY, closes), zone)
            if (start := max(start, period[0])) < (end := min(end, period[1])):
                yield start, end


def resolve(
    regular: list[Span], overrides: list[Override], period: Period, absences: Iterable[Absence] = ()
) -> list[Span]:
    """Lay one tier's overrides, oldest first, over its regular spans, and cut all to the period."""
    layers: list[Span | Override | Absence] = [*regular, *overrides, *absences]
    changes: dict[datetime, set[int]] = defaultdict(set, {edge: set() for edge in period})
    for number, layer in enumerate(layers):
        start, end = max(layer.start, period[0]), min(layer.end, period[1])
        if start < end:
            changes[start].add(number)
            changes[end].add(number)
    spans: list[Span] = []
    latest: dict[tuple[int, bool, WholeTurn | None], int] = {}
    current: set[int] = set()
    for start, end in pairwise(sorted(changes)):
        current ^= changes[start]
        for span in _winners(layers[number] for number in sorted(current)):
            key = span.contact.pk, span.override, span.part_of
            if (before := latest.get(key)) is not None and spans[before].end == start:
                spans[before] = replace(spans[before], end=end)
            else:
                latest[key] = len(spans)
                spans.append(replace(span, start=start, end=end))
    return spans


def _winners(layers: Iterable[Span | Override | Absence]) -> list[Span]:
    people: dict[int, Span] = {}
    away = set()
    for layer in layers:
        if isinstance(layer, Absence):
            away.add(layer.contact_id)
        elif isinstance(layer, Span):
            people[layer.contact.pk] = layer
        elif layer.replaces_id is None or layer.replaces_id in people:
            taken = people[layer.replaces_id].part_of if layer.replaces_id else None
            # An inactive stand-in relieves nobody, but may have a stand-in of their own.
            if layer.contact.active:
                people = {pk: s for pk, s in people.items() if layer.replaces_id not in (None, pk)}
            people[layer.contact.pk] = Span(
                layer.schedule, layer.tier, layer.contact, layer.start, layer.end, True, taken
            )
    active = [span for span in people.values() if span.contact.active]
    # Paging someone who is away beats paging nobody. Readiness asks for a stand-in.
    return [span for span in active if span.override or span.contact.pk not in away] or active


def uncovered(spans: Iterable[Span], period: Period) -> list[Period]:
    reached, end = (edge.astimezone(UTC) for edge in period)
    holes = []
    for span in sorted(spans, key=lambda span: span.start):
        if reached < min(span.start, end):
            holes.append((reached, min(span.start, end)))
        reached = max(reached, span.end)
    return [*holes, (reached, end)] if reached < end else holes
