"""Whether the directory has moved on since a plan was made, in a way that matters to the plan."""

import threading
from collections.abc import Iterable
from datetime import datetime

from auditlog.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.db.models import Count, Max, QuerySet

from directory.base.errors import Conflict
from directory.models import Agency, Contact
from directory.spreadsheets.columns.subjects import SUBJECTS
from directory.spreadsheets.models import Import


class Stale(Conflict):
    def __init__(self) -> None:
        super().__init__("The directory changed during the import, so nothing was imported.")


class Moment:
    def __init__(self, agency: Agency) -> None:
        self._imports = Import.objects.filter(agency=agency)
        self._saved = self._last_saved()
        self._edit = LogEntry.objects.aggregate(last=Max("id"))["last"] or 0
        self._edited: set[int] = set()
        self._reading = threading.Lock()

    def require_unchanged(self, contact_ids: Iterable[int]) -> None:
        self.require_no_import()
        self.require_unedited(contact_ids)

    def require_no_import(self) -> None:
        if self._last_saved() != self._saved:
            raise Stale

    def require_unedited(self, contact_ids: Iterable[int], ours: datetime | None = None) -> None:
        """Cheap enough for under the lock: it reads only the history written since it last did.

        `ours` is the time on the entries that the import itself writes.
        """
        with self._reading:
            last = LogEntry.objects.aggregate(last=Max("id"))["last"] or 0
            since = LogEntry.objects.filter(id__range=(self._edit + 1, last)).order_by()
            if (others := since.exclude(timestamp=ours) if ours else since).exists():
                self._edited |= _contacts_in(others)
            self._edit = last
        if self._edited and not self._edited.isdisjoint(contact_ids):
            raise Stale

    def _last_saved(self) -> object:
        return self._imports.aggregate(Count("applied_at"), Max("saved_at"))


def _contacts_in(since: QuerySet[LogEntry]) -> set[int]:
    ids = set()
    for model in (subject.model for subject in SUBJECTS.values()):
        entries = since.filter(content_type=ContentType.objects.get_for_model(model))
        rows = set(entries.values_list("object_id", flat=True))
        if model is not Contact:
            rows = set(model.objects.filter(pk__in=rows).values_list("contact", flat=True))
        ids |= rows
    for data in since.values_list("additional_data", flat=True):
        owner, _, pk = str((data or {}).get("of")).partition(":")
        if owner in ("points", "locations"):
            ids.add(int(pk))
    return ids
