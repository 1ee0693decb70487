"""Whether the directory has moved on since a plan was made, in a way that matters to the plan."""

from auditlog.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.db.models import Max

from directory.base.errors import Conflict
from directory.models import Agency, Contact
from directory.spreadsheets.columns.subjects import SUBJECTS
from directory.spreadsheets.models import Import


class Stale(Conflict):
    def __init__(self) -> None:
        super().__init__("The directory changed during the import, so nothing was imported.")


class Moment:
    def __init__(self, agency: Agency) -> None:
        self._applied = Import.objects.filter(agency=agency, state=Import.State.APPLIED)
        self._imports = self._applied.count()
        self._edit = LogEntry.objects.aggregate(last=Max("id"))["last"] or 0

    def require_unchanged(self, contact_ids: set[int]) -> None:
        """Cheap enough for under the lock: it reads only the history written since."""
        if self._applied.count() != self._imports or self._edited() & contact_ids:
            raise Stale

    def _edited(self) -> set[int]:
        since = LogEntry.objects.filter(id__gt=self._edit).order_by()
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
