"""Many rows at once, without building a model instance, a CASE or a placeholder for each."""

import json
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice
from typing import Any

import numpy as np
from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from numpy.typing import NDArray

# Values in one statement. SQLite takes 32,766, and keeps each statement's plan by its text.
_VALUES = 2000
_ARRAYS: dict[type, Any] = {int: np.int64, float: np.float64, str: object}
_PACKING = {
    int: "string_agg(int8send({}), '')",
    float: "string_agg(float8send(coalesce({}, 'NaN')), '')",
    str: "string_agg(convert_to({}, 'UTF8') || '\\x00'::bytea, '')",
}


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
            source = ", ".join(
                [*(f"column{n + 1}" for n in range(len(names))), *["%s"] * len(tail)]
            )
            for listed, values in _as_values(rows, len(names)):
                cursor.execute(f"INSERT INTO {target} SELECT {source} FROM {listed}", tail + values)


def _as_values(rows: Iterable[Sequence[Any]], width: int) -> Iterable[tuple[str, tuple[Any, ...]]]:
    """For SQLite. `executemany` would wait for Python's other threads at every row."""
    left, marks = iter(rows), f"({','.join(['%s'] * width)})"
    while some := list(islice(left, _VALUES // width)):
        yield f"(VALUES {','.join([marks] * len(some))})", tuple(chain.from_iterable(some))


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
        _prepared(field, values, db)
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
            return int(cursor.rowcount)
        sets += [f"{quote(field.column)} = column{n + 1}" for n, field in enumerate(fields) if n]
        changed = 0
        for listed, values in _as_values(zip(*columns, strict=True), len(fields)):
            cursor.execute(
                f"UPDATE {table} SET {', '.join(sets)} FROM {listed} WHERE id = column1{condition}",
                [*constants, *values],
            )
            changed += cursor.rowcount
        return changed


def _prepared(field: Any, values: Sequence[Any], db: Any) -> list[Any]:
    if isinstance(field, models.JSONField):
        return [field.get_db_prep_save(value, db) for value in values]
    if isinstance(field, models.IntegerField) or all(type(value) is str for value in values):
        return list(values)
    ready = {value: field.get_db_prep_save(value, db) for value in set(values)}
    return [ready[value] for value in values]


@models.Field.register_lookup
@models.ForeignObject.register_lookup
class Among(models.Lookup[Any]):
    """Like `__in`, with its ids or texts as one parameter, since placeholders are slow to build."""

    lookup_name, prepare_rhs = "among", False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        if not len(self.rhs):
            raise EmptyResultSet
        column, first = self.process_lhs(compiler, connection)
        # In order, so that the index is read from end to end and not at random.
        values = (
            np.sort(self.rhs).tolist() if isinstance(self.rhs, np.ndarray) else sorted(self.rhs)
        )
        listed = json.dumps(values, separators=(",", ":"), ensure_ascii=False)
        if connection.vendor != "postgresql":
            return f"{column} IN (SELECT value FROM json_each(%s))", [*first, listed]
        kind = "text[]" if isinstance(values[0], str) else "bigint[]"
        array = values if "\\" in listed else f"{{{listed[1:-1]}}}"
        # In a subquery, or the planner would weigh each value.
        return f"{column} = ANY((SELECT %s::{kind})::{kind})", [*first, array]


def fetch(rows: models.QuerySet[Any], *columns: str) -> list[tuple[Any, ...]]:
    """`values_list` for numbers and text, straight from the driver in one piece."""
    try:
        statement = rows.values_list(*columns).query.sql_with_params()
    except EmptyResultSet:
        return []
    with connection.cursor() as cursor:
        cursor.execute(*statement)
        return list(cursor.fetchall())


def columns(rows: models.QuerySet[Any], **kinds: type) -> list[NDArray[Any]]:
    """Each named column as an array of its kind: int, float or str. The rows are in no order.

    The database packs each into one value, which is several times faster than a row at a time.
    """
    try:
        source, params = rows.order_by().values_list(*kinds).query.sql_with_params()
    except EmptyResultSet:
        return [np.empty(0, _ARRAYS[kind]) for kind in kinds.values()]
    names, binary = [f"c{n}" for n in range(len(kinds))], connection.vendor == "postgresql"
    packed = [
        (_PACKING[kind] if binary else "json_group_array({})").format(name)
        for name, kind in zip(names, kinds.values(), strict=True)
    ]
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH found({', '.join(names)}) AS ({source}) SELECT {', '.join(packed)} FROM found",
            params,
        )
        return [
            _unpacked(value or b"", kind) if binary else np.array(json.loads(value), _ARRAYS[kind])
            for value, kind in zip(cursor.fetchone(), kinds.values(), strict=True)
        ]


def _unpacked(packed: bytes, kind: type) -> NDArray[Any]:
    if kind is str:
        return np.array(packed.decode().split("\0")[:-1], object)
    return np.frombuffer(packed, ">i8" if kind is int else ">f8").astype(_ARRAYS[kind])


def side_by_side(*readings: Callable[[], Any]) -> list[Any]:
    """Their results. Each has a connection of its own, unless a transaction is open."""

    def apart(read: Callable[[], Any]) -> Any:
        try:
            return read()
        finally:
            connection.close()

    if connection.in_atomic_block or len(readings) < 2:
        return [read() for read in readings]
    with ThreadPoolExecutor(len(readings) - 1) as threads:
        others = [threads.submit(apart, read) for read in readings[1:]]
        return [readings[0](), *(other.result() for other in others)]
