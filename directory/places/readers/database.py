"""An uploaded SQLite file, which is trusted with nothing but having its plain tables listed.

Views, virtual tables and computed columns are code of the file's own, so none of them is run.
"""

import shutil
import sqlite3
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO, Any

from django.core.exceptions import ValidationError

from directory.places.readers.features import MAX_DOCUMENT_BYTES, MB

_PRAGMAS = ("trusted_schema=OFF", "query_only=ON", "cell_size_check=ON", "mmap_size=0")
_ALLOWED = (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_PRAGMA)


class Database:
    def __init__(self, file: IO[bytes]) -> None:
        # The connection keeps the copy open once its name is gone, so nothing is left behind.
        with NamedTemporaryFile() as copy, _damage_named():
            shutil.copyfileobj(file, copy)
            copy.flush()
            self._size = copy.tell()
            address = f"{Path(copy.name).as_uri()}?mode=ro&immutable=1"
            self._db = sqlite3.connect(address, uri=True, check_same_thread=False)
            weakref.finalize(self, self._db.close)
            self._db.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, MAX_DOCUMENT_BYTES)
            self._db.setlimit(sqlite3.SQLITE_LIMIT_SQL_LENGTH, MB)
            self._db.text_factory = _text
            for pragma in _PRAGMAS:
                self._db.execute(f"PRAGMA {pragma}")
            self._db.set_authorizer(_authorize)
            listed = "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0"
            self._tables = {str(name).lower() for (name,) in self._db.execute(listed)}

    def has_table(self, table: str) -> bool:
        return table.lower() in self._tables

    def rows(self, table: str) -> Iterator[dict[str, Any]]:
        if not self.has_table(table):
            raise ValidationError(
                f"“{table:.80}” is missing from the GeoPackage, or is only a view. "
                "Export the layer to a new GeoPackage."
            )
        # Pages that loop, or a huge default value, would make more of a file than it holds.
        room = 10 * self._size + MB
        with _damage_named():
            # table_info leaves out computed columns.
            names = [row[1] for row in self._db.execute(f"PRAGMA table_info({_quoted(table)})")]
            query = f"SELECT {', '.join(map(_quoted, names))} FROM {_quoted(table)} NOT INDEXED"
            for row in self._db.execute(query):
                room -= _weight(row)
                if room < 0:
                    raise sqlite3.DatabaseError
                yield dict(zip(names, row, strict=True))


def _weight(row: Sequence[Any]) -> int:
    return 20 + len(row) + sum(len(value) for value in row if isinstance(value, bytes | str))


def _authorize(action: int, *details: str | None) -> int:
    within_view = details[-1]
    return sqlite3.SQLITE_OK if action in _ALLOWED and not within_view else sqlite3.SQLITE_DENY


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _text(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, ValueError):
        raise ValidationError("The GeoPackage is damaged or cut short.") from None
