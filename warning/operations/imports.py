"""An alarm for an import that stopped with only part of its file saved."""

from collections.abc import Iterator
from datetime import timedelta

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from directory.spreadsheets.models import Import
from directory.spreadsheets.uploads import KEEP_FILES
from notifications.alarms.kinds import AlarmKind
from notifications.alarms.raising import Cause
from notifications.alarms.watchdog import watch

IMPORT_UNFINISHED = AlarmKind(
    "import-unfinished",
    "Tell an admin. Until it is finished, some people may be missing or have old numbers.",
    wakes=False,
)
_STOPPED = timedelta(minutes=1)


@watch(IMPORT_UNFINISHED)
def unfinished_imports() -> Iterator[Cause]:
    now = timezone.now()
    begun = Import.objects.filter(applied_at=None, saved_at__gt=now - KEEP_FILES)
    stopped = begun.filter(Q(saving_since=None) | Q(saved_at__lt=now - _STOPPED))
    finished = Import.objects.filter(
        Q(fingerprint=OuterRef("fingerprint")) | Q(filename=OuterRef("filename")),
        agency=OuterRef("agency"),
        applied_at__gt=OuterRef("saved_at"),
    )
    for job in stopped.exclude(Exists(finished)).defer("summary"):
        yield Cause(IMPORT_UNFINISHED, job.agency_id, job.how_far(), str(job.pk))
