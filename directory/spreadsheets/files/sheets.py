"""The sheets of a workbook that can only be read from start to end, kept in a temporary file."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from typing import NamedTuple

from directory.spreadsheets.files.elements import explained
from directory.spreadsheets.files.limits import MAX_COLUMNS, check_unpacked, too_wide

# What a row is taken to cost beside its text, so that a million repeats of “x” are not free.
ROW_BYTES = 100
MAX_SHEETS = 1000


class SheetRow(NamedTuple):
    sheet: str
    number: int
    cells: list[str]
    times: int = 1


def place(cells: list[str], index: int, value: str, times: int = 1) -> None:
    """Put a value in its column. A row that is too wide is cut to just over the limit."""
    if value:
        cells += [""] * (min(index, MAX_COLUMNS) - len(cells))
        cells += [value] * min(times, MAX_COLUMNS + 1 - len(cells))


class Sheets:
    def __init__(self, rows: Iterable[SheetRow], packed: int) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self.sheets: dict[str, list[int]] = {}  # Where each batch of a sheet's rows starts.
        self.fraction = 0.0
        with explained():
            for name, own in groupby(_weighed(rows, packed), key=lambda row: row.sheet):
                if name not in self.sheets and len(self.sheets) == MAX_SHEETS:
                    break
                while batch := [row[1:] for row in islice(own, 50)]:
                    self.sheets.setdefault(name, []).append(self._file.tell())
                    pickle.dump(batch, self._file)

    def records(self, sheet: str) -> Iterator[tuple[int, list[str]]]:
        for done, start in enumerate(self.sheets[sheet], 1):
            self._file.seek(start)
            self.fraction = done / len(self.sheets[sheet])
            for first, cells, times in pickle.load(self._file):
                if len(cells) > MAX_COLUMNS:
                    raise too_wide(first)
                yield from ((number, cells) for number in range(first, first + times))


def _weighed(rows: Iterable[SheetRow], packed: int) -> Iterator[SheetRow]:
    size = 0
    for row in rows:
        if any(row.cells):
            size += (ROW_BYTES + len(row.cells) + sum(map(len, row.cells))) * max(row.times, 1)
            check_unpacked(size, packed)
            yield row
