"""Whole rows between a plan's file and the database, column by column."""

from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model

from directory.base.scoping import validate_in_agency
from directory.plans.columns import Column, Deleted, columns_of, list_of
from directory.plans.sections import Plan, within

Columns = dict[str, Column]


def check_fields(given: Any, known: Any) -> None:
    if not isinstance(given, dict):
        raise ValidationError(f"Give fields as “name: value”. The fields are: {', '.join(known)}.")
    for name in given:
        if name not in known:
            raise ValidationError(f"{name}: Unknown field. The fields are: {', '.join(known)}.")


def read_values(plan: Plan, columns: Columns, given: dict[str, Any]) -> dict[str, Any]:
    values = {}
    for name, column in columns.items():
        with within(name):
            if given.get(name) is not None:
                values[name] = column.read(plan, given[name])
            elif column.required:
                raise ValidationError("This is required.")
            else:
                values[name] = column.read_absent(name in given)
    return values


def put_values(plan: Plan, columns: Columns, row: Model, values: dict[str, Any], new: bool) -> None:
    early = [name for name in values if not columns[name].late]
    for name in early:
        columns[name].put(plan, row, values[name], new)
    if early:
        row.clean()
        validate_in_agency(row)
        row.save()
    for name, value in values.items():
        if columns[name].late and (value or not new):
            with within(name):
                columns[name].put(plan, row, value, new)


def write_values(plan: Plan, columns: Columns, rows: Any) -> list[dict[str, Any]]:
    """Defaults are left out, and so is a row that needs one which is not exported."""
    written = []
    for row in rows:
        with suppress(Deleted):
            values = {name: column.write(plan, row) for name, column in columns.items()}
            written.append({k: v for k, v in values.items() if v != columns[k].default})
    return written


class Children(Column):
    """The rows that belong to a row, such as its steps, written as a list inside it.

    `position` names a field that takes each one's place in the list. The list changes as a whole:
    once an admin has edited any part of it, the file's changes to it are not applied.
    """

    default: Any = []
    late = True

    def __init__(
        self,
        model: type[Model],
        parent: str,
        position: str = "",
        exclude: tuple[str, ...] = (),
        **extra: Column,
    ) -> None:
        self.model, self.parent, self.position = model, parent, position
        self.columns = columns_of(model, (parent, position, *exclude)) | extra

    def rows(self, row: Model) -> list[Any]:
        rows = self.model._default_manager.filter(**{self.parent: row})
        return list(rows.order_by(self.position or "pk", "pk"))

    def read(self, plan: Plan, given: Any) -> Any:
        values = []
        for number, item in enumerate(list_of(given), 1):
            with within(f"item {number}"), suppress(Deleted):
                check_fields(item, self.columns)
                values.append(read_values(plan, self.columns, item))
        return values

    def get(self, row: Any) -> Any:
        columns = self.columns.items()
        return [{name: column.get(one) for name, column in columns} for one in self.rows(row)]

    def put(self, plan: Plan, row: Any, value: Any, new: bool) -> None:
        old = [] if new else self.rows(row)
        for spare in old[len(value) :]:
            spare.delete()
        for index, values in enumerate(value):
            child = old[index] if index < len(old) else self.model(**{self.parent: row})
            if hasattr(self.model, "agency"):
                vars(child)["agency_id"] = plan.agency.pk
            if self.position:
                setattr(child, self.position, index)
            with within(f"item {index + 1}"):
                put_values(plan, self.columns, child, values, child.pk is None)

    def write(self, plan: Plan, row: Any) -> Any:
        return write_values(plan, self.columns, self.rows(row))
