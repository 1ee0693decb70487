"""Address points and roads both come as whole files, each replacing the last from its source."""

from collections.abc import Callable, Iterable, Sequence
from datetime import timedelta
from functools import partial
from threading import Lock
from typing import Any, Generic, TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from directory.base.bulk import insert_rows
from directory.base.pacing import Pace, delete_in_turns
from directory.models import Agency
from directory.places.models import AddressFile, AddressPoint, ImportedFile, Road, RoadFile

DEFAULT_SOURCE = "county"
BATCH = 5000
_ROWS: dict[Any, Any] = {AddressFile: AddressPoint, RoadFile: Road}
State = ImportedFile.State
T = TypeVar("T")


def live_files(model: Any, agency: Agency) -> QuerySet[Any]:
    files: QuerySet[Any] = model.objects.filter(agency=agency, state=State.LIVE)
    return files


def new_file(model: Any, agency: Agency, source: str) -> tuple[Any, int]:
    """Unsaved, with the number of rows that it would replace."""
    new = model(agency=agency, source=source.strip().lower() or DEFAULT_SOURCE)
    new.full_clean()
    return new, sum(old.size for old in live_files(model, agency).filter(source=new.source))


def load(new: Any, columns: Sequence[str], batches: Iterable[list[Any]]) -> None:
    model, pace = type(new), Pace(500, BATCH)
    new.save()
    insert = partial(insert_rows, _ROWS[model], columns, file=new.pk)
    try:
        for batch in batches:
            pace.write(batch, insert)
            new.size += len(batch)
    except ValidationError:
        model.objects.filter(pk=new.pk).update(state=State.RETIRED)
        raise
    with transaction.atomic():
        Agency.objects.select_for_update(no_key=True).get(pk=new.agency_id)
        live_files(model, new.agency).filter(source=new.source).update(state=State.RETIRED)
        new.state = State.LIVE
        new.save()


def discard_old_files() -> None:
    """Delete the files that were replaced, or whose import was cut short."""
    abandoned = Q(state=State.LOADING, imported_at__lt=timezone.now() - timedelta(days=1))
    for model, rows in _ROWS.items():
        for file in model.objects.filter(Q(state=State.RETIRED) | abandoned):
            delete_in_turns(rows.objects.filter(file=file))
            file.delete()


class InMemory(Generic[T]):
    """What is built from an agency's live files. A process builds it again when they change."""

    def __init__(self, model: Any, columns: Sequence[str], build: Callable[[Any], T]) -> None:
        self._model, self._columns, self._build = model, columns, build
        self._kept: dict[int, tuple[list[Any], T]] = {}
        self._building = Lock()

    def __call__(self, agency: Agency) -> T:
        live = live_files(self._model, agency).order_by("id")
        files = list(live.values_list("id", "imported_at", "size"))
        if self._kept.get(agency.pk, [None])[0] != files:
            # A map asks for several tiles at once, and one building will do for all.
            with self._building:
                if self._kept.get(agency.pk, [None])[0] != files:
                    rows = _ROWS[self._model].objects.filter(file__in=[one[0] for one in files])
                    found = rows.order_by().values_list(*self._columns).iterator(chunk_size=10_000)
                    self._kept[agency.pk] = files, self._build(found)
        return self._kept[agency.pk][1]
