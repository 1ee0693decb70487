"""From a calendar as it was read to the shifts that are stored."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import Count, Max, Value

from directory.base.bulk import insert_rows
from directory.oncall.calendars.titles import AWAY
from directory.oncall.models import Absence, Calendar, Shift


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
    away: set[Slot] = field(default_factory=set)


class Changes:
    """What a draft changes, worked out before the lock is taken.

    They are saved in one turn, since half of them could leave nobody on call.
    """

    def __init__(self, calendar: Calendar, draft: Draft) -> None:
        self.draft, self._version = draft, _version(calendar)
        shifts = Shift.objects.filter(calendar=calendar.pk or 0, end__gt=draft.since)
        held = {Slot(*row[1:]): row[0] for row in shifts.values_list("pk", *Slot._fields)}
        self._gone = [held[slot] for slot in held.keys() - draft.slots]
        self._new = _as_rows(draft.slots - held.keys())
        self._absences = Absence.objects.filter(calendar=calendar.pk or 0, end__gt=draft.since)
        away = set(self._absences.values_list("contact", Value(AWAY), "start", "end", "note"))
        self._away = None if away == draft.away else _as_rows(draft.away)

    def write(self, calendar: Calendar) -> None:
        if _version(calendar) != self._version:  # Somebody else has written its shifts since.
            Changes(calendar, self.draft).write(calendar)
            return
        calendar.last_good_copy = self.draft.text
        calendar.unmatched, calendar.warnings = self.draft.unmatched, self.draft.warnings
        calendar.save()
        Shift.objects.filter(pk__among=self._gone)._raw_delete(connection.alias)
        owners = {"agency": calendar.agency_id, "calendar": calendar.pk}
        names = "contact", "tier", "start", "end", "note"
        insert_rows(Shift, names, self._new, schedule=calendar.schedule_id, **owners)
        if self._away is not None:
            self._absences.delete()
            rows = [(contact, *rest) for contact, _, *rest in self._away]
            insert_rows(Absence, ("contact", *names[2:]), rows, **owners)


def _version(calendar: Calendar) -> list[Any]:
    """Rows are only added, with higher ids, or deleted. Only a person edits one in place."""
    return [
        model.objects.filter(calendar=calendar.pk or 0).aggregate(Count("pk"), Max("pk"))
        for model in (Shift, Absence)
    ]


def _as_rows(slots: Iterable[Slot]) -> list[tuple[Any, ...]]:
    at = connection.ops.adapt_datetimefield_value
    return [(s.contact_id, str(s.tier), at(s.start), at(s.end), s.note) for s in sorted(slots)]
