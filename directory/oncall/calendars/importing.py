"""Turning files and subscriptions into shifts.

Downloading and reading come first, outside any transaction: on SQLite a transaction holds the one
write lock, and a page would wait for it.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from typing import IO, Any, NamedTuple

from auditlog.context import disable_auditlog
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.errors import describe
from directory.oncall.calendars.fetching import download, read_url
from directory.oncall.calendars.ics.components import MAX_BYTES, decode
from directory.oncall.calendars.ics.reader import read_shifts
from directory.oncall.calendars.matching import Staff
from directory.oncall.models import Calendar, Schedule, Shift

HORIZON = timedelta(days=400)
MAX_UNMATCHED = 200


class Slot(NamedTuple):
    contact_id: int
    tier: str
    start: datetime
    end: datetime
    note: str


@dataclass
class Draft:
    """A calendar as read, and not yet stored."""

    text: str
    since: datetime
    slots: set[Slot]
    unmatched: list[dict[str, Any]]
    warnings: list[str]


def prepare(calendar: Calendar, file: IO[bytes] | None = None) -> Draft:
    """Read the file, or else the address, or else the copy that we hold."""
    if file is not None:
        return _draft(calendar, decode(file.read(MAX_BYTES + 1)))
    return _draft(
        calendar, decode(download(calendar.url)) if calendar.url else calendar.last_good_copy
    )


def _draft(calendar: Calendar, text: str) -> Draft:
    agency, now = calendar.agency, timezone.now()
    reading = read_shifts(text, agency.zone, agency.handover_time, (now - HORIZON, now + HORIZON))
    # A calendar that is suddenly blank is likelier a fault than a decision to have nobody on call.
    if not reading.events and (not calendar.url or (calendar.pk and calendar.shifts.exists())):
        raise ValidationError("The calendar holds no events.")
    match = cache(Staff(agency).match)
    slots, unmatched = set(), dict[str, dict[str, Any]]()
    for one in reading.occurrences:
        found, summary = match(one.wording), one.wording.summary[:200]
        for contact, tier in found.people:
            slots.add(Slot(contact.pk, tier or calendar.tier, one.start, one.end, summary))
        if found.problem and one.end > now:
            start = one.start.astimezone(agency.zone).isoformat()
            entry = {"summary": summary, "reason": found.problem, "start": start, "count": 0}
            unmatched.setdefault(summary, entry)["count"] += 1
    if not any(one.end > now for one in reading.occurrences):
        reading.warnings.append(f"It has no events in the next {HORIZON.days} days.")
    return Draft(
        text, now - HORIZON, slots, list(unmatched.values())[:MAX_UNMATCHED], reading.warnings
    )


@transaction.atomic
def store(calendar: Calendar, draft: Draft, error: str = "") -> None:
    """Make the calendar's shifts those of the draft. Other shifts, and overrides, stay."""
    calendar.checked_at, calendar.error = timezone.now(), error
    if not error:
        calendar.read_at = calendar.checked_at
    calendar.last_good_copy = draft.text
    calendar.unmatched, calendar.warnings = draft.unmatched, draft.warnings
    calendar.save()
    rows = calendar.shifts.filter(end__gt=draft.since).values_list("pk", *Slot._fields)
    held = {Slot(*row[1:]): row[0] for row in rows}
    with disable_auditlog():
        Shift.objects.filter(pk__in=[held[slot] for slot in held.keys() - draft.slots]).delete()
    owners = {"agency": calendar.agency, "schedule": calendar.schedule, "calendar": calendar}
    Shift.objects.bulk_create(
        (Shift(**owners, **slot._asdict()) for slot in sorted(draft.slots - held.keys())),
        batch_size=500,
    )


def add_calendar(
    schedule: Schedule, *, file: IO[bytes] | None = None, url: str = "", name: str, tier: str = ""
) -> tuple[Calendar, bool]:
    """Import or subscribe. The same file name or address again replaces; says whether it is new."""
    url = url and str(read_url(url))
    same = schedule.calendars.filter(url=url, **({} if url else {"name": name}))
    calendar = same.first() or Calendar(agency=schedule.agency, schedule=schedule, url=url)
    calendar.name = name or calendar.name or calendar.host
    calendar.tier = tier or calendar.tier
    calendar.clean_fields(exclude=["warnings", "unmatched"])
    draft = prepare(calendar, file)
    with transaction.atomic():
        # A twin request may have got here while this one was downloading.
        Schedule.objects.select_for_update(no_key=True).get(pk=schedule.pk)
        calendar.pk = same.values_list("pk", flat=True).first()
        new = calendar.pk is None
        store(calendar, draft)
    return calendar, new


def refresh(calendar: Calendar) -> None:
    """Read it again. If that fails, note why and go on from the last good copy."""
    row = Calendar.objects.filter(pk=calendar.pk)
    # Noted first, so that a calendar which kills its worker does not starve the rest.
    row.update(checked_at=(began := timezone.now()))
    error = ""
    try:
        draft = prepare(calendar)
    except ValidationError as refusal:
        error = describe(refusal)
        try:
            draft = _draft(calendar, calendar.last_good_copy)
        except ValidationError:
            row.update(error=error)
            calendar.error = error
            return
    with transaction.atomic():
        # Someone may have changed or deleted it meanwhile; theirs stands.
        if row.select_for_update().filter(checked_at=began, read_at=calendar.read_at).exists():
            store(calendar, draft, error)


def problems(calendar: Calendar) -> list[str]:
    """What whoever imported it should be told."""
    return [*map(describe_unmatched, calendar.unmatched), *calendar.warnings]


def describe_unmatched(entry: dict[str, Any]) -> str:
    more = f" and {entry['count'] - 1} more" if entry["count"] > 1 else ""
    return f"Unmatched: “{entry['summary']}” on {entry['start'][:10]}{more}. {entry['reason']}"
