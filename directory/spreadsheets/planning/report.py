"""What an import will do, or did, row by row."""

import hashlib
import heapq
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple

from directory.formats.safe_csv import csv_lines
from directory.spreadsheets.planning.spool import Spool
from directory.spreadsheets.planning.stored import BATCH

COUNTS = ("added", "changed", "unchanged", "repeated", "refused")
LISTED = ("refused", "warning", "changed", "added", "repeated")
SAMPLE = 100


class Line(NamedTuple):
    row: int
    action: str
    name: str
    column: str
    detail: str

    def __str__(self) -> str:
        where = f"Row {self.row}" + (f", column “{self.column}”" if self.column else "")
        return (
            f"{where}: {self.action}"
            + (f" ({self.name})" if self.name else "")
            + (f": {self.detail}")
        )


class Report:
    def __init__(self) -> None:
        self.counts = Counter(dict.fromkeys(COUNTS, 0))
        self.faulty_rows = 0  # Taken, but without something that could not be read.
        self.notes: list[str] = []
        self.columns: list[dict[str, str]] = []
        # Reading and comparing each go through the file in order, so each has a spool.
        self._spools: list[Spool[list[tuple[Any, ...]]]] = []
        self._pending: list[tuple[Any, ...]] = []
        self._hash = hashlib.sha256()
        self._samples: dict[str, list[Line]] = {action: [] for action in LISTED}

    def begin_pass(self) -> None:
        self.flush()
        self._spools.append(Spool())

    def add(self, row: int, action: str, name: str, detail: str, column: str = "") -> None:
        line = row, action, name, column, detail[:2000]
        self._pending.append(line)
        if len(self._samples[action]) < SAMPLE:
            self._samples[action].append(Line(*line))
        if len(self._pending) >= BATCH:
            self.flush()

    def flush(self) -> None:
        if self._pending:
            self._spools[-1].append(self._pending)
            self._pending = []

    def attest(self, *facts: object) -> None:
        """Make the digest depend on these."""
        self._hash.update(repr(facts).encode())

    @property
    def digest(self) -> str:
        """Equal for two plans of one file only if they do the same to the same contacts."""
        return self._hash.hexdigest()

    def lines(self) -> Iterator[Line]:
        self.flush()
        merged = heapq.merge(*map(chain.from_iterable, self._spools), key=itemgetter(0))
        return map(partial(tuple.__new__, Line), merged)

    def csv(self) -> Iterator[str]:
        return csv_lines(chain([Line._fields], self.lines()))

    def summary(self) -> dict[str, Any]:
        lines = [line._asdict() for action in LISTED for line in sorted(self._samples[action])]
        return {"counts": self.counts, "notes": self.notes, "columns": self.columns, "lines": lines}

    def close(self) -> None:
        for spool in self._spools:
            spool.close()
