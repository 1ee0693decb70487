"""Many rows at once, without building a model instance, a CASE or a placeholder for each."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.models.expressions import RawSQL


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
    model: type[models.Model],
    names: Sequence[str],
    rows: Sequence[Sequence[Any]],
    only: str = "",
    **same: Any,
) -> int:
    """Set the named columns, and `same` on every row. Returns how many rows it changed.

    Each row starts with its id. `only` is a further SQL condition.
    """
    if not rows:
        return 0
    db = connections[DEFAULT_DB_ALIAS]  # The proxy costs a thread-local look-up for each value.
    fields, fixed = _fields(model, ["id", *names]), _fields(model, same)
    columns = [
        [field.get_db_prep_save(value, db) for value in values]
        for field, values in zip(fields, zip(*rows, strict=True), strict=True)
    ]
    constants = [field.get_db_prep_save(same[field.name], db) for field in fixed]
    quote = db.ops.quote_name
    table, condition = quote(model._meta.db_table), f" AND ({only})" if only else ""
    sets = [f"{quote(field.column)} = %s" for field in fixed]
    with db.cursor() as cursor:
        if db.vendor == "postgresql":
            sets += [f"{quote(field.column)} = v{n}" for n, field in enumerate(fields) if n]
            arrays = ", ".join(f"%s::{field.cast_db_type(db)}[]" for field in fields)
            aliases = ", ".join(f"v{n}" for n in range(len(fields)))
            cursor.execute(
                f"UPDATE {table} SET {', '.join(sets)} FROM unnest({arrays}) AS new({aliases})"
                f" WHERE id = v0{condition}",
                [*constants, *columns],
            )
        else:
            sets += [f"{quote(field.column)} = %s" for field in fields[1:]]
            cursor.executemany(
                f"UPDATE {table} SET {', '.join(sets)} WHERE id = %s{condition}",
                [(*constants, *row) for row in zip(*columns[1:], columns[0], strict=True)],
            )
        return int(cursor.rowcount)


def among(ids: Sequence[int]) -> RawSQL:
    """For `__in`: the ids as one parameter, since thousands of placeholders are slow to build."""
    # In order, so that the index is read from end to end and not at random.
    listed = ",".join(map(str, sorted(ids)))
    if connection.vendor == "postgresql":
        return RawSQL("SELECT unnest(%s::bigint[])", [f"{{{listed}}}"])
    return RawSQL("SELECT value FROM json_each(%s)", [f"[{listed}]"])


def fetch(rows: models.QuerySet[Any], *columns: str) -> list[tuple[Any, ...]]:
    """`values_list` for numbers and text, straight from the driver in one piece."""
    with connection.cursor() as cursor:
        cursor.execute(*rows.values_list(*columns).query.sql_with_params())
        return list(cursor.fetchall())
