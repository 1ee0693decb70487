"""New rows into the database, in the way that holds up others least."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import connection
from django.utils import timezone

from directory.base.bulk import insert_rows
from directory.models import Contact, Group, Location, Point
from directory.spreadsheets.columns.subjects import LOCATION
from directory.spreadsheets.planning.plan import Plan
from directory.spreadsheets.planning.writes import Values, Writes

_POINT = ("contact", "channel", "address", "extension", "problem", "position")
Member = Contact.groups.through


class Direct:
    """For PostgreSQL, where our transaction keeps nobody else from writing."""

    def __init__(self, plan: Plan) -> None:
        self.subject, self.agency, self.now = plan.subject, plan.agency.pk, timezone.now()

    def add(self, writes: Writes, group: Callable[[str], object]) -> None:
        ids, columns = self._ids(len(writes.new)), self.subject.columns

        def owned(rows: Sequence[Values]) -> list[Values]:
            return [(ids[~row[0]], *row[1:]) if row[0] < 0 else row for row in rows]

        numbered = [(pk, *row) for pk, row in zip(ids, writes.new, strict=True)]
        if self.subject.is_site:
            named = [row[:2] for row in numbered]
            self._insert(Contact, ("id", "name"), named, agency=self.agency, kind="partner")
        owner = "contact" if self.subject.is_site else "id"
        self._insert(self.subject.model, (owner, *columns), numbered, agency=self.agency)
        self._insert(Point, _POINT, owned(writes.points), confirmed_at=self.now)
        self._insert(Point, _POINT, owned(writes.unconfirmed_points), confirmed_at=None)
        self._insert(Location, ("contact", *LOCATION), owned(writes.locations), agency=self.agency)
        joins = [(owner, group(slug)) for owner, slug in writes.joins]
        self._insert(Member, ("contact", "group"), owned(joins))

    def _ids(self, count: int) -> Sequence[int]:
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)",
                [Contact._meta.db_table, count],
            )
            return [pk for (pk,) in cursor.fetchall()]

    def _insert(self, model: Any, names: tuple[str, ...], rows: list[Values], **same: Any) -> None:
        if rows:
            insert_rows(model, names, rows, **same)


class Staged(Direct):
    """For SQLite, whose one write lock also stops pages from being sent.

    Rows wait in temporary tables, which need no lock, and are then copied without passing
    through Python. Until then new contacts are numbered -1, -2 and so on, and groups go by slug.
    """

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self._count = 0
        self._tables: dict[tuple[Any, ...], str] = {}

    def _ids(self, count: int) -> Sequence[int]:
        self._count += count
        return [~n for n in range(self._count - count, self._count)]

    def _insert(self, model: Any, names: tuple[str, ...], rows: list[Values], **same: Any) -> None:
        key = model, names, tuple(same.items())
        with connection.cursor() as cursor:
            if key not in self._tables:
                self._tables[key] = table = f"temp.staged_{len(self._tables)}"
                cursor.execute(f"CREATE TABLE {table} ({', '.join(_staged_columns(names))})")
            # A savepoint batches the rows as Django's transaction would, but takes no lock.
            cursor.execute("SAVEPOINT staging")
            try:
                marks = ", ".join(["%s"] * len(names))
                cursor.executemany(f"INSERT INTO {self._tables[key]} VALUES ({marks})", rows)
            finally:
                cursor.execute("RELEASE staging")

    def copy(self) -> None:
        """Call with the lock held, so that the ids after the last one used are ours."""
        with connection.cursor() as cursor:
            sequence = "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = %s"
            (last,) = cursor.execute(sequence, [Contact._meta.db_table]).fetchone()
            for (model, names, same), table in self._tables.items():
                values = [f"iif(c0 < 0, {last:d} - c0, c0)", *_staged_columns(names)[1:]]
                if model is Member:
                    ours = f"{Group._meta.db_table} WHERE agency_id = {self.agency:d}"
                    values[1] = f"(SELECT id FROM {ours} AND slug = c1)"
                cursor.execute(*_copying(model, names, dict(same), values, table))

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
                for table in self._tables.values():
                    cursor.execute(f"DROP TABLE IF EXISTS {table}")


def _staged_columns(names: tuple[str, ...]) -> list[str]:
    return [f"c{n}" for n in range(len(names))]


def _copying(
    model: Any, names: tuple[str, ...], same: dict[str, Any], values: list[str], table: str
) -> tuple[str, list[Any]]:
    staged = [model._meta.get_field(name) for name in names]
    fixed = [f for f in model._meta.concrete_fields if f not in staged and not f.primary_key]
    columns = ", ".join(connection.ops.quote_name(field.column) for field in staged + fixed)
    return (
        f"INSERT INTO {model._meta.db_table} ({columns})"
        f" SELECT {', '.join(values + ['%s'] * len(fixed))} FROM {table} ORDER BY rowid",
        [f.get_db_prep_save(same.get(f.name, f.get_default()), connection) for f in fixed],
    )
