"""A plan is a folder with one file for each section. Any app adds one with @section."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import Model

from directory.base.errors import describe
from directory.base.registry import Registry
from directory.models import Agency
from directory.plans.models import Memory

Row = TypeVar("Row", bound=Model)


class Section:
    file: str
    order = 100  # Lowest first, so that a section follows those whose rows it names.
    model: type[Model] | None = None

    def load(self, plan: "Plan", data: Any) -> None:
        """Apply the file's contents, or raise ValidationError. Not called if there is no file."""
        raise NotImplementedError

    def export(self, plan: "Plan") -> Any:
        """The file's contents. If empty, no file is written."""
        return None

    def demo(self, plan: "Plan") -> None:
        """Add demo data with `plan.invent`. Runs after every file is loaded, on each demo load."""

    def keys(self, plan: "Plan") -> dict[str, int]:
        """The ids of its model's rows, by the keys with which other files name them."""
        return {}


SECTIONS = Registry[str, Section]("section of a plan")
Kind = TypeVar("Kind", bound=type[Section])


def section(kind: Kind) -> Kind:
    SECTIONS.add(kind.file, kind())
    return kind


def all_sections() -> list[Section]:
    return sorted(SECTIONS.values(), key=lambda one: (one.order, one.file))


@contextmanager
def within(where: str) -> Iterator[None]:
    """Put the file, row or field in front of each error raised inside."""
    try:
        yield
    except ValidationError as error:
        found = [describe(error)] if hasattr(error, "error_dict") else error.messages
        raise ValidationError([f"{where}: {message}" for message in found]) from None


class Plan:
    """One load or export of an agency's plan."""

    def __init__(self, agency: Agency, residents: int | None = None) -> None:
        self.agency = agency
        self.residents = residents
        self.memory = Memory.objects.filter(agency=agency).first() or Memory(agency=agency)
        self.sections = all_sections()
        self.files: dict[str, Any] = {}
        self.added = self.changed = 0
        self.notes: list[str] = []
        self._ids: dict[type[Model], dict[str, int | None]] = {}
        self._keys: dict[type[Model], dict[int, str]] = {}

    def remembered(self, file: str) -> dict[str, Any]:
        rows: dict[str, Any] = self.memory.rows.setdefault(file, {})
        return rows

    def section_of(self, model: type[Model]) -> Section:
        return next(one for one in self.sections if one.model is model)

    def id_of(self, model: type[Model], key: str) -> int | None:
        """The row that a file names; None if we loaded it once and an admin has deleted it."""
        owner = self.section_of(model)
        if key not in self._ids.get(model, {}):
            ids = owner.keys(self)
            alive = set(ids.values())
            # A remembered id finds a row whose key an admin has changed.
            old = {
                name: row["id"] if row["id"] in alive else ids.get(name)
                for name, row in self.remembered(owner.file).items()
            }
            self._ids[model] = {**ids, **old}
        if key not in self._ids[model]:
            raise ValidationError(f"There is no “{key}” in {owner.file}.")
        return self._ids[model][key]

    def key_of(self, model: type[Model], row_id: int | None) -> str | None:
        """How files name this row; None if it is one that an export leaves out."""
        if model not in self._keys:
            self._keys[model] = {pk: key for key, pk in self.section_of(model).keys(self).items()}
        return self._keys[model].get(row_id or 0)

    def inventions(self, model: type[Model]) -> dict[str, int]:
        """The ids of the demo rows of this model, by key. Exports leave them out."""
        ids: dict[str, int] = self.memory.invented.setdefault(model._meta.label_lower, {})
        return ids

    def invent(self, model: type[Row], key: str, make: Callable[[], Row]) -> Row | None:
        """Make and save a demo row, unless an earlier load has."""
        if key in self.inventions(model):
            return None
        row = make()
        self.inventions(model)[key] = row.pk
        return row
