"""Any CSV, TSV or XLSX file as a header and a lazy stream of numbered rows of text."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import IO, NamedTuple

from django.core.exceptions import ValidationError

from directory.formats.safe_csv import unguard
from directory.spreadsheets.files.text import detect_encoding, read_lines, read_records
from directory.spreadsheets.files.workbook import MAX_COLUMNS, Workbook

MAX_BYTES = 250 * 2**20
MAX_ROWS = 1_000_000
HEADER_WITHIN = 30
# What people type where they have no value.
NOTHING = {"", "n/a", "na", "none", "null", "unknown", "tbd", "-", "--", "–", "—"}
_NOT_KEY = re.compile("[^a-z0-9]+")

Known = Callable[[str], object]
Records = Iterable[tuple[int, list[str]]]


class Row(NamedTuple):
    number: int
    # Trimmed, and padded to the header's width. Longer only if cells lie beyond the header.
    cells: list[str]


@dataclass
class Table:
    header: list[str]
    rows: Iterator[Row]
    fraction: Callable[[], float]  # How much of the file has been read, from 0 to 1.
    notes: list[str] = field(default_factory=list)  # What was assumed, for the person to check.


def header_key(name: str) -> str:
    """“E-mail_Address #2” and “email address 2” are one header: `emailaddress2`."""
    return _NOT_KEY.sub("", unicodedata.normalize("NFKD", name).lower())


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise ValidationError(
            f"The file is over the limit of {MAX_BYTES // 2**20} MB. Split it into several."
        )


def read_table(file: IO[bytes], known: Known, *, encoding: str = "", sheet: str = "") -> Table:
    """The header is the early row with the most cells for which `known(cell)` is true.

    The file must be seekable and stay open. Both this and the rows may raise ValidationError.
    """
    check_size(file.seek(0, 2))
    file.seek(0)
    start = file.read(4)
    if start == b"PK\x03\x04":
        return _sheet(Workbook(file), known, sheet)
    if start == b"\xd0\xcf\x11\xe0":
        raise ValidationError(
            "This is an old (.xls) or password-protected workbook. Save it as XLSX or CSV."
        )
    if start == b"%PDF":
        raise ValidationError("This is a PDF. Import the spreadsheet that it was made from.")
    return _delimited(file, known, encoding)


def _delimited(file: IO[bytes], known: Known, given: str) -> Table:
    size, encoding = file.seek(0, 2), given or detect_encoding(file)
    head = list(islice(read_lines(file, encoding), 500))
    found = {mark: _find_header(read_records(head, mark), known) for mark in ",;\t|"}
    delimiter = max(found, key=lambda mark: found[mark][0])
    records = read_records(read_lines(file, encoding), delimiter)
    table = _table(records, found[delimiter][1], lambda: file.tell() / size)
    if encoding == "windows-1252" and not given:
        table.notes.append("The file was read as Windows-1252. Check names that have accents.")
    return table


def _sheet(book: Workbook, known: Known, wanted: str) -> Table:
    names = [name for name in book.sheets if wanted.casefold() in ("", name.casefold())]
    if not names:
        raise ValidationError(f"There is no sheet “{wanted}”. Sheets: {', '.join(book.sheets)}.")
    found = {name: _find_header(book.records(name), known) for name in names[:50]}
    # The first sheet that looks like data wins over a later, wider one: that may be an archive.
    name = max(found, key=lambda name: (min(found[name][0][0], 2), found[name][1] > 0))
    table = _table(book.records(name), found[name][1], lambda: book.fraction)
    if others := [other for other in found if other != name and found[other][1]]:
        table.notes.append(f"Only the sheet “{name}” was read, not: {', '.join(others)}.")
    return table


def _find_header(records: Records, known: Known) -> tuple[tuple[int, int], int]:
    """The best row's score and number; the number is 0 if there are no rows."""
    best, at = (0, 0), 0
    # A broken row is reported when the rows are read, with the delimiter that was chosen.
    with suppress(ValidationError):
        for number, cells in islice(_filled(records), HEADER_WITHIN):
            names = {cell for cell in cells[:MAX_COLUMNS] if cell}
            score = (sum(bool(known(name)) for name in names if len(name) < 200), len(names))
            # A row of data may hold a word like “Mobile”; only a title is narrower than its table.
            wider = score[1] > best[1] and best[1] < 2
            if score[0] > best[0] or (score[0] == best[0] and wider):
                best, at = score, number
    return best, at


def _filled(records: Records) -> Iterator[Row]:
    for number, raw in records:
        cells = [cell if (cell := text.strip())[:1] not in "'=" else _plain(cell) for text in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(number, cells)


def _plain(cell: str) -> str:
    """Undo the two ways of making a spreadsheet keep a cell as text."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else unguard(cell)


def _table(records: Records, header_at: int, fraction: Callable[[], float]) -> Table:
    rows = _filled(records)
    header = next((cells for number, cells in rows if number >= header_at), None)
    if header is None:
        raise ValidationError("The file is empty.")
    if len(header) > MAX_COLUMNS:
        raise ValidationError(f"A file may have at most {MAX_COLUMNS} columns.")
    return Table(header, limited(_padded(rows, header)), fraction)


def _padded(rows: Iterator[Row], header: list[str]) -> Iterator[Row]:
    for row in rows:
        if row.cells != header:  # Reports repeat it on each page.
            row.cells.extend([""] * (len(header) - len(row.cells)))
            yield row


def limited(rows: Iterator[Row]) -> Iterator[Row]:
    yield from islice(rows, MAX_ROWS)
    if next(rows, None):
        raise too_many_rows()


def too_many_rows() -> ValidationError:
    return ValidationError(f"The file is over the limit of {MAX_ROWS:,} rows. Split it up.")
