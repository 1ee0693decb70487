"""Writes of many rows at once, without building a model instance or a CASE for each."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection, models


def _fields(model: type[models.Model], names: Iterable[str]) -> list[Any]:
    return [model._meta.get_field(name) for name in names]


def insert_rows(
    model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]], **same: Any
) -> None:
    """Insert rows of numbers and text. Other columns take `same`, or else their defaults."""
    varying = _fields(model, names)
    fixed = [f for f in model._meta.concrete_fields if f not in varying and not f.primary_key]
    tail = tuple(f.get_db_prep_save(same.get(f.name, f.get_default()), connection) for f in fixed)
    quote = connection.ops.quote_name
    columns = [quote(field.column) for field in (*varying, *fixed)]
    target = f"{quote(model._meta.db_table)} ({', '.join(columns)})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row((*row, *tail))
        else:
            marks = ", ".join(["%s"] * len(columns))
            cursor.executemany(
                f"INSERT INTO {target} VALUES ({marks})", [(*row, *tail) for row in rows]
            )


def update_rows(
    model: type[models.Model], names: Sequence[str], rows: Sequence[Sequence[Any]], only: str = ""
) -> None:
    """Set the named columns. Each row starts with its id; `only` is a further SQL condition."""
    if not rows:
        return
    fields = _fields(model, ["id", *names])
    db = connection.cursor().db  # The proxy costs a thread-local look-up for each value.
    columns = [
        [field.get_db_prep_save(value, db) for value in values]
        for field, values in zip(fields, zip(*rows, strict=True), strict=True)
    ]
    quote = db.ops.quote_name
    table, condition = quote(model._meta.db_table), f" AND ({only})" if only else ""
    with db.cursor() as cursor:
        if db.vendor == "postgresql":
            arrays = ", ".join(f"%s::{field.cast_db_type(db)}[]" for field in fields)
            aliases = ", ".join(f"v{n}" for n in range(len(fields)))
            sets = ", ".join(f"{quote(f.column)} = v{n}" for n, f in enumerate(fields) if n)
            cursor.execute(
                f"UPDATE {table} SET {sets} FROM unnest({arrays}) AS new({aliases})"
                f" WHERE id = v0{condition}",
                columns,
            )
        else:
            sets = ", ".join(f"{quote(field.column)} = %s" for field in fields[1:])
            cursor.executemany(
                f"UPDATE {table} SET {sets} WHERE id = %s{condition}",
                list(zip(*columns[1:], columns[0], strict=True)),
            )
