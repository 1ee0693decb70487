"""Tables to and from JSON lines, the same on SQLite and PostgreSQL."""

import base64
import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta
from itertools import islice
from typing import IO, Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils.duration import duration_iso_string

from directory.base.bulk import insert_rows

Model = type[models.Model]
_BATCH = 5000
_PLAIN = (
    models.BooleanField,
    models.CharField,
    models.FloatField,
    models.ForeignKey,
    models.IntegerField,
    models.TextField,
)


def models_after(
    loader: MigrationLoader, migrations: Iterable[tuple[str, str]]
) -> dict[str, Model]:
    """By table, as they stood then, so that any release can read an earlier one's data."""
    apps = loader.project_state(list(migrations)).apps
    found = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in found if not model._meta.proxy}


def allow_pauses() -> None:
    """This transaction waits on files between statements, for which PostgreSQL would end it."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")


@contextmanager
def one_moment() -> Iterator[None]:
    """Every read inside sees the same data, and no writer is kept waiting."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            allow_pauses()
            yield
        return
    # Django's own transactions take SQLite's write lock.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def columns_of(model: Model) -> list[str]:
    return [field.attname for field in model._meta.concrete_fields]


def dump(model: Model, out: IO[bytes]) -> int:
    rows = model._base_manager.order_by("pk").values_list(*columns_of(model)).iterator(_BATCH)
    encode, count = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode, 0
    while batch := list(islice(rows, _BATCH)):
        out.write("".join(f"{encode(row)}\n" for row in batch).encode())
        count += len(batch)
    return count


def _as_text(value: Any) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return duration_iso_string(value) if isinstance(value, timedelta) else str(value)


def load(model: Model, columns: list[str], lines: Iterable[bytes]) -> int:
    fields = [model._meta.get_field(name) for name in columns]
    readers = [(n, _reader(f)) for n, f in enumerate(fields) if not isinstance(f, _PLAIN)]
    rows, count = map(json.loads, lines), 0
    while batch := list(islice(rows, _BATCH)):
        for row in batch:
            for n, read in readers:
                row[n] = read(row[n])
        insert_rows(model, columns, batch)
        count += len(batch)
    return count


def _reader(field: Any) -> Callable[[Any], Any]:
    db = connections[DEFAULT_DB_ALIAS]
    if isinstance(field, models.JSONField) and not field.null:
        return lambda value: field.get_db_prep_value(value, db)  # None is JSON's own null here.
    return lambda value: field.get_db_prep_save(field.to_python(value), db)


def _is_numbered(model: Model) -> bool:
    return isinstance(model._meta.pk, models.AutoField)


def counter(model: Model) -> int:
    if not _is_numbered(model):
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", _sequence(model)
            )
        else:
            cursor.execute(
                "SELECT seq FROM sqlite_sequence WHERE name = %s", [model._meta.db_table]
            )
        return int((cursor.fetchone() or [0])[0] or 0)


def set_counter(model: Model, last: int) -> None:
    if not _is_numbered(model):
        return
    last = max(last, model._base_manager.aggregate(last=models.Max("pk"))["last"] or 0)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s, false)",
                [*_sequence(model), last + 1],
            )
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
            cursor.execute(
                "INSERT INTO sqlite_sequence VALUES (%s, %s)", [model._meta.db_table, last]
            )


def _sequence(model: Model) -> list[Any]:
    return [connection.ops.quote_name(model._meta.db_table), model._meta.pk.column]
