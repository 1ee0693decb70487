"""Turning files and subscriptions into shifts.

Downloading and reading come first, outside any transaction: on SQLite a transaction holds the one
write lock, and a page would wait for it.
"""

import time
from datetime import timedelta
from functools import cache
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from directory.base.errors import describe
from directory.base.turns import in_turn
from directory.oncall.calendars.changes import Changes, Draft, Slot
from directory.oncall.calendars.fetching import download, read_url
from directory.oncall.calendars.ics.components import MAX_BYTES, decode
from directory.oncall.calendars.ics.reader import read_shifts
from directory.oncall.calendars.ics.rules import MAX_SECONDS
from directory.oncall.calendars.settling import Reader
from directory.oncall.calendars.titles import AWAY, Match
from directory.oncall.models import Calendar, Schedule

HORIZON = timedelta(days=400)
MAX_UNMATCHED = 200
MAX_NAMED = 10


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
    read = cache(Reader(calendar.schedule).read)
    draft, entries = Draft(text, now - HORIZON, set(), [], reading.warnings), dict[str, Any]()
    deadline = time.monotonic() + MAX_SECONDS
    for one in reading.occurrences:
        if time.monotonic() > deadline:
            raise ValidationError(f"It has more titles than can be read in {MAX_SECONDS} seconds.")
        (key, found, settled), summary = read(one.wording), one.wording.summary[:200]
        for contact, tier in found.people:
            draft.slots.add(Slot(contact.pk, tier or calendar.tier, one.start, one.end, summary))
        draft.away |= {Slot(who.pk, AWAY, one.start, one.end, summary) for who in found.away}
        if (found.problem or found.away) and not settled and one.end > now:
            if key not in entries:
                start = one.start.astimezone(agency.zone).isoformat()
                entries[key] = {"key": key, "summary": summary, "start": start, "count": 0}
                entries[key] |= _explain(found, calendar.tier)
            entries[key]["count"] += 1
    if not any(one.end > now for one in reading.occurrences):
        draft.warnings.append(f"It has no events in the next {HORIZON.days} days.")
    draft.unmatched = sorted(entries.values(), key=lambda one: not one["review"])[:MAX_UNMATCHED]
    if (unlisted := sum(one["review"] for one in entries.values()) - MAX_UNMATCHED) > 0:
        draft.warnings.append(
            f"{unlisted:,} later titles also need review, and are not yet listed."
        )
    return draft


def _explain(found: Match, tier: str) -> dict[str, Any]:
    parts = dict.fromkeys(sorted(found.named, key=str)[:MAX_NAMED], "")
    parts |= dict.fromkeys(found.away, AWAY) | {who: own or tier for who, own in found.people}
    taken = "; ".join(f"{contact} is {part}" for contact, part in parts.items() if part)
    if found.plain:
        reason = f"{found.problem} {taken}.".lstrip()
    else:
        reason = f"{found.problem} For now, {taken or 'it changes nothing'}."
    by_id = {str(contact.pk): str(part) for contact, part in parts.items()}
    return {"reason": reason, "review": not found.plain, "parts": by_id}


def store(calendar: Calendar, draft: Draft, error: str = "") -> None:
    """Make the calendar's shifts those of the draft. Other shifts, and overrides, stay."""
    changes = Changes(calendar, draft)
    with in_turn():
        _store(calendar, changes, error)


def _store(calendar: Calendar, changes: Changes, error: str = "") -> None:
    calendar.checked_at, calendar.error = timezone.now(), error
    if not error:
        calendar.read_at = calendar.checked_at
    changes.write(calendar)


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
    changes = Changes(calendar, prepare(calendar, file))
    with in_turn():
        # A twin request may have got here while this one was downloading.
        Schedule.objects.select_for_update(no_key=True).get(pk=schedule.pk)
        calendar.pk = same.values_list("pk", flat=True).first()
        new = calendar.pk is None
        _store(calendar, changes)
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
    changes = Changes(calendar, draft)
    with in_turn():
        # Someone may have changed or deleted it meanwhile; theirs stands.
        if row.select_for_update().filter(checked_at=began, read_at=calendar.read_at).exists():
            _store(calendar, changes, error)


def match_again(calendar: Calendar) -> None:
    """Read the copy that we hold, with no download, after an admin has settled a title."""
    row = Calendar.objects.filter(pk=calendar.pk)
    # This voids a refresh that began before the choice, and makes another due.
    row.update(checked_at=None)
    changes = Changes(calendar, _draft(calendar, calendar.last_good_copy))
    with in_turn():
        if current := row.select_for_update().filter(read_at=calendar.read_at).first():
            changes.write(current)


def to_review(calendar: Calendar) -> list[dict[str, Any]]:
    return [entry for entry in calendar.unmatched if entry.get("review", True)]


def problems(calendar: Calendar) -> list[str]:
    """What whoever imported it should be told."""
    return [*calendar.warnings, *map(describe_unmatched, calendar.unmatched)]


def describe_unmatched(entry: dict[str, Any]) -> str:
    more = f" and {entry['count'] - 1} more" if entry["count"] > 1 else ""
    label = "Unsure" if any(entry.get("parts", {}).values()) else "Unmatched"
    label = label if entry.get("review", True) else "Absence"
    return f"{label}: “{entry['summary']}” on {entry['start'][:10]}{more}. {entry['reason']}"
