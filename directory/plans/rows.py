"""The usual section: a list of one model's rows, each known by a key."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet

from directory.plans.columns import Column, Deleted, Items, columns_of, list_of
from directory.plans.records import Columns, check_fields, put_values, read_values, write_values
from directory.plans.sections import Plan, Section, within

MAX_ROWS = 10_000
MAX_ERRORS = 20


class Rows(Section):
    """Every field that an admin can edit is in the file, unless `exclude` names it, as it must
    a secret. A relation is written as the key of the row that it names."""

    model: type[Model]
    key = "slug"
    exclude: tuple[str, ...] = ()
    extra: dict[str, Column] = {}

    @cached_property
    def columns(self) -> Columns:
        columns = columns_of(self.model, self.exclude) | self.extra
        return {self.key: columns[self.key]} | columns

    def rows(self, plan: Plan) -> QuerySet[Any]:
        """Those that belong in the file."""
        rows = self.model._default_manager.filter(agency=plan.agency)
        return rows.exclude(pk__in=plan.inventions(self.model).values()).order_by("pk")

    def key_of(self, row: Model) -> str:
        return str(getattr(row, self.key))

    def keys(self, plan: Plan) -> dict[str, int]:
        return {self.key_of(row): row.pk for row in self.rows(plan)}

    def new(self, plan: Plan) -> Model:
        return self.model(agency=plan.agency)

    def export(self, plan: Plan) -> Any:
        if self.rows(plan).count() > MAX_ROWS:
            raise ValidationError(f"{self.file} would have more than its {MAX_ROWS:,} rows.")
        return write_values(plan, self.columns, self.rows(plan))

    def load(self, plan: Plan, data: Any) -> None:
        errors: list[str] = []
        entries = self._entries(plan, data, errors)
        early = {name: column for name, column in self.columns.items() if not column.late}
        late = {name: column for name, column in self.columns.items() if column.late}
        by_id = {row.pk: row for row in self.rows(plan)}
        by_key = {self.key_of(row): row for row in by_id.values()}
        remembered, found = plan.remembered(self.file), []
        for key, (where, given) in entries.items():
            last = remembered.get(key)
            row = (by_id.get(last["id"]) if last else None) or by_key.get(key)
            if row is None and last:
                continue  # An admin deleted it.
            row = row or self.new(plan)
            new = row.pk is None
            with _collecting(errors, where):
                apply(plan, self.file, key, early, row, given, new)
                found.append((key, row, new))
                plan.added += new
        # A second pass, since a row may name one further down the same file.
        for key, row, new in found:
            where, given = entries[key]
            with _collecting(errors, where):
                apply(plan, self.file, key, late, row, given, new)
        if errors:
            raise ValidationError(errors[:MAX_ERRORS])
        loaded = {row.pk for _, row, _ in found}
        for key, last in remembered.items():
            if last["id"] in by_id and last["id"] not in loaded:
                plan.notes.append(f"{self.file}: {key} is no longer in the file, and was kept.")

    def _entries(self, plan: Plan, data: Any, errors: list[str]) -> dict[str, tuple[str, Any]]:
        if len(list_of(data)) > MAX_ROWS:
            raise ValidationError(f"A file may have at most {MAX_ROWS:,} rows.")
        entries: dict[str, tuple[str, Any]] = {}
        for number, given in enumerate(data, 1):
            label = given.get(self.key) if isinstance(given, dict) else None
            where = f"row {number}" + (f" ({label})" if label else "")
            with _collecting(errors, where):
                check_fields(given, self.columns)
                key = str(read_values(plan, {self.key: self.columns[self.key]}, given)[self.key])
                if key in entries:
                    raise ValidationError(f"{self.key}: The same as that of {entries[key][0]}.")
                entries[key] = where, given
        return entries


def apply(
    plan: Plan, file: str, key: str, columns: Columns, row: Model, given: Any, new: bool
) -> None:
    """Give the row what has changed in the file alone, and remember what the file said."""
    values = read_values(plan, columns, given)
    last = plan.remembered(file).get(key, {}).get("values", {})
    changes = dict(values) if new else {}
    for name, column in ({} if new else columns).items():
        before = last.get(name, column.default)
        if values[name] != before and values[name] != (ours := column.get(row)):
            merged = column.merge(before, values[name], ours)
            if merged != ours:
                changes[name] = merged
                plan.changed += 1
            elif not isinstance(column, Items):
                plan.notes.append(f"{file}: {key}: {name} differs from the file, and was kept.")
    put_values(plan, columns, row, changes, new)
    plan.remembered(file)[key] = {"id": row.pk, "values": last | values}


@contextmanager
def _collecting(errors: list[str], where: str) -> Iterator[None]:
    try:
        with within(where):
            yield
    except ValidationError as error:
        errors += error.messages
    except Deleted:
        pass
