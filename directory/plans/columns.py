"""How one field of a row passes between a plan's file and the database.

Between the two a value is plain JSON, with ids for relations, so that it can be remembered.
"""

import math
from datetime import UTC, datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from directory.plans.sections import Plan


class Deleted(Exception):
    """The row cannot do without another, which an admin has deleted."""


class Column:
    default: Any = None
    required = False
    late = False  # Held in other tables, and so set once the row is saved.

    def read(self, plan: Plan, given: Any) -> Any:
        """The value that the file gives."""
        raise NotImplementedError

    def read_absent(self, named: bool) -> Any:
        """The value of a field that the file leaves out, or names and leaves empty."""
        return self.default

    def get(self, row: Any) -> Any:
        raise NotImplementedError

    def put(self, plan: Plan, row: Any, value: Any, new: bool) -> None:
        raise NotImplementedError

    def write(self, plan: Plan, row: Any) -> Any:
        """What an exported file says."""
        return self.get(row)

    def merge(self, last: Any, file: Any, ours: Any) -> Any:
        """The file has changed from `last`. An admin's change wins."""
        return file if ours == last else ours


class Value(Column):
    def __init__(self, field: Any) -> None:
        self.field = field
        self.default = _plain(field.get_default())
        self.required = not (field.blank or field.has_default())

    def read(self, plan: Plan, given: Any) -> Any:
        if not isinstance(self.field, models.JSONField):
            given = text_of(given)
            if isinstance(self.field, models.BooleanField):
                return truth_of(given)
        value = self.field.clean(given, None) if given != "" else self._blank()
        if isinstance(value, float) and not math.isfinite(value):
            raise ValidationError(f"“{given}” is not a number.")
        if isinstance(value, datetime) and timezone.is_naive(value):
            value = value.replace(tzinfo=plan.agency.zone)
        return _plain(value)

    def read_absent(self, named: bool) -> Any:
        return None if named and self.field.null else self.default

    def _blank(self) -> Any:
        if not self.field.blank:
            raise ValidationError("This cannot be empty.")
        return None if self.field.null else self.field.to_python("")

    def get(self, row: Any) -> Any:
        return _plain(getattr(row, self.field.name))

    def put(self, plan: Plan, row: Any, value: Any, new: bool) -> None:
        setattr(row, self.field.name, self.field.to_python(value))


class Link(Column):
    """A foreign key, written as the key of the row that it names."""

    def __init__(self, field: Any) -> None:
        self.field = field
        self.required = not field.null

    def read(self, plan: Plan, given: Any) -> Any:
        row_id = plan.id_of(self.field.related_model, text_of(given))
        if row_id is None and self.required:
            raise Deleted
        return row_id

    def get(self, row: Any) -> Any:
        return getattr(row, self.field.attname)

    def put(self, plan: Plan, row: Any, value: Any, new: bool) -> None:
        setattr(row, self.field.attname, value)

    def write(self, plan: Plan, row: Any) -> Any:
        key = plan.key_of(self.field.related_model, self.get(row))
        if key is None and self.required:
            raise Deleted
        return key


class Items(Column):
    """A list whose items come and go one by one, so that both sides' changes can be kept."""

    default: Any = []
    late = True

    def merge(self, last: Any, file: Any, ours: Any) -> Any:
        kept = [item for item in ours if item in file or item not in last]
        return kept + [item for item in file if item not in last and item not in kept]


class Links(Items):
    """A many-to-many relation, of the row itself or of the row that its `via` field names."""

    def __init__(self, field: Any, via: str = "") -> None:
        self.field, self.via = field, via

    def _related(self, row: Any) -> Any:
        return getattr(getattr(row, self.via) if self.via else row, self.field.name)

    def read(self, plan: Plan, given: Any) -> Any:
        ids = {plan.id_of(self.field.related_model, text_of(key)) for key in list_of(given)}
        return sorted(filter(None, ids))

    def get(self, row: Any) -> Any:
        return sorted(self._related(row).values_list("pk", flat=True))

    def put(self, plan: Plan, row: Any, value: Any, new: bool) -> None:
        if new:
            self._related(row).add(*value)
        else:
            self._related(row).set(value)

    def write(self, plan: Plan, row: Any) -> Any:
        keys = (plan.key_of(self.field.related_model, pk) for pk in self.get(row))
        return sorted(filter(None, keys))


def columns_of(model: type[models.Model], exclude: tuple[str, ...]) -> dict[str, Column]:
    """A column for every field that an admin can edit."""
    fields: list[Any] = [*model._meta.fields, *model._meta.many_to_many]
    return {
        field.name: (Links if field.many_to_many else Link if field.is_relation else Value)(field)
        for field in fields
        if field.editable and not field.primary_key and field.name not in ("agency", *exclude)
    }


def text_of(given: Any) -> str:
    if isinstance(given, dict | list):
        raise ValidationError("Give one value here. Text that holds a colon needs quotes.")
    return str(given).strip()


def list_of(given: Any) -> list[Any]:
    if not isinstance(given, list):
        raise ValidationError("Give a list: each item on a line that starts with “- ”, or [a, b].")
    return given


def truth_of(given: Any) -> bool:
    word = text_of(given).lower()
    if word not in ("true", "yes", "false", "no"):
        raise ValidationError(f"“{given}” is neither true nor false.")
    return word in ("true", "yes")


def _plain(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat()
    if isinstance(value, models.Choices):
        return value.value
    return value if isinstance(value, int | float | list | dict | None) else str(value)
