"""New rows into the database, in the way that holds up others least."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any

from django.db import connection
from django.utils import timezone

from directory.base.bulk import insert_rows
from directory.models import Contact, Group, Location, Point
from directory.spreadsheets.columns.subjects import LOCATION
from directory.spreadsheets.planning.plan import Plan
from directory.spreadsheets.planning.writes import Values, Writes

_POINT = ("contact", "channel", "address", "extension", "problem", "position")
_AT_A_TIME = 32
Member = Contact.groups.through


def new_ids(count: int) -> list[int]:
    """On PostgreSQL, set some aside for contacts."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT array(SELECT nextval((SELECT pg_get_serial_sequence(%s, 'id')::regclass))"
            " FROM generate_series(1, %s))",
            [Contact._meta.db_table, count],
        )
        return list(cursor.fetchone()[0])


class Direct:
    """For PostgreSQL, where our transaction keeps nobody else from writing."""

    def __init__(self, plan: Plan) -> None:
        self.subject, self.agency, self.now = plan.subject, plan.agency.pk, timezone.now()

    def add(self, writes: Writes, group: Callable[[str], object], ids: Sequence[int] = ()) -> None:
        ids = ids or new_ids(len(writes.new))
        real = {row[0]: pk for row, pk in zip(writes.new, ids, strict=True)}
        for model, names, rows, same in self._tables(writes):
            owners, *columns = zip(*rows, strict=True)
            if model is Member:
                columns = [tuple(map(group, columns[0]))]
            if confirmed_at := same.get("confirmed_at"):
                # The driver would spell it out again for each row.
                names, same = (*names, "confirmed_at"), {}
                columns.append((confirmed_at.isoformat(),) * len(rows))
            owned = zip(map(real.get, owners, owners), *columns, strict=True)
            insert_rows(model, names, owned, **same)

    def _tables(self, writes: Writes) -> list[tuple[Any, tuple[str, ...], list[Values], Any]]:
        """For each: its model, the columns given, their rows, and what all the rows share."""
        subject, ours = self.subject, {"agency": self.agency}
        named = [row[:2] for row in writes.new] if subject.is_site else []
        owner = "contact" if subject.is_site else "id"
        tables = [
            (Contact, ("id", "name"), named, ours | {"kind": "partner"}),
            (subject.model, (owner, *subject.columns), writes.new, ours),
            (Point, _POINT, writes.points, {"confirmed_at": self.now}),
            (Point, _POINT, writes.unconfirmed_points, {"confirmed_at": None}),
            (Location, ("contact", *LOCATION), writes.locations, ours),
            (Member, ("contact", "group"), writes.joins, {}),
        ]
        return [table for table in tables if table[2]]


class Staged(Direct):
    """For SQLite, whose one write lock also stops pages from being sent.

    Rows wait in temporary tables, which need no lock, and are then copied without passing
    through Python. Until then new contacts keep the plan's numbers, and groups go by slug.
    """

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self._staged: dict[tuple[Any, ...], tuple[str, str, list[Any]]] = {}
        self._first = 0

    def stage(self, writes: Writes) -> None:
        """In place of what was staged before."""
        self._first = writes.new[0][0] if writes.new else 0
        with connection.cursor() as cursor:
            # A savepoint batches the rows as Django's transaction would, but takes no lock.
            cursor.execute("SAVEPOINT staging")
            try:
                for table, _, _ in self._staged.values():
                    cursor.execute(f"DELETE FROM {table}")
                for model, names, rows, same in self._tables(writes):
                    if (key := (model, names, *same.values())) not in self._staged:
                        table = f"temp.staged_{id(self)}_{len(self._staged)}"
                        cursor.execute(f"CREATE TABLE {table} ({', '.join(_columns(names))})")
                        self._staged[key] = table, *self._copying(model, names, same, table)
                    _fill(cursor, self._staged[key][0], rows)
            finally:
                cursor.execute("RELEASE staging")

    def copy(self) -> None:
        """Call with the lock held, so that the ids after the last one used are ours."""
        with connection.cursor() as cursor:
            sequence = "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = %s"
            (last,) = cursor.execute(sequence, [Contact._meta.db_table]).fetchone()
            for _, statement, same in self._staged.values():
                cursor.execute(statement, [last + 1 + self._first, *same])

    def _copying(
        self, model: Any, names: tuple[str, ...], same: dict[str, Any], table: str
    ) -> tuple[str, list[Any]]:
        values = ["iif(c0 < 0, %s - c0, c0)", *_columns(names)[1:]]
        if model is Member:
            ours = f"{Group._meta.db_table} WHERE agency_id = {self.agency:d}"
            values[1] = f"(SELECT id FROM {ours} AND slug = c1)"
        staged = [model._meta.get_field(name) for name in names]
        fixed = [f for f in model._meta.concrete_fields if f not in staged and not f.primary_key]
        columns = ", ".join(connection.ops.quote_name(field.column) for field in staged + fixed)
        return (
            f"INSERT INTO {model._meta.db_table} ({columns})"
            f" SELECT {', '.join(values + ['%s'] * len(fixed))} FROM {table} ORDER BY rowid",
            [f.get_db_prep_save(same.get(f.name, f.get_default()), connection) for f in fixed],
        )

    @contextmanager
    def scratch(self) -> Iterator[None]:
        with connection.cursor() as cursor:
            (usual,) = cursor.execute("PRAGMA cache_size").fetchone()
            # The usual 2 MB would spill index pages to disk over and over under the lock.
            cursor.execute("PRAGMA cache_size = -40000")
            try:
                yield
            finally:
                cursor.execute(f"PRAGMA cache_size = {usual:d}")
                for table, _, _ in self._staged.values():
                    cursor.execute(f"DROP TABLE IF EXISTS {table}")


def _fill(cursor: Any, table: str, rows: list[Values]) -> None:
    """Many rows to a statement, which takes half the time."""
    marks, flat = f"({', '.join(['%s'] * len(rows[0]))})", list(chain.from_iterable(rows))
    width, odd = _AT_A_TIME * len(rows[0]), len(rows) % _AT_A_TIME
    many = [flat[end - width : end] for end in range(width, len(flat) + 1, width)]
    cursor.executemany(f"INSERT INTO {table} VALUES {', '.join([marks] * _AT_A_TIME)}", many)
    cursor.executemany(f"INSERT INTO {table} VALUES {marks}", rows[len(rows) - odd :])


def _columns(names: tuple[str, ...]) -> list[str]:
    return [f"c{n}" for n in range(len(names))]
