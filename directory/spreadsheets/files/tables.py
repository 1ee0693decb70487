"""Any text file, workbook or zip of one as a header and a lazy stream of numbered rows of text."""

import unicodedata
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import IO, NamedTuple

from django.core.exceptions import ValidationError

from directory.spreadsheets.files.archives import (
    GZIP_MARK,
    SURELY_A_TABLE,
    ZIP_MARKS,
    Archive,
    gunzip,
    several_lists,
    starts_with,
)
from directory.spreadsheets.files.books import Book, open_book
from directory.spreadsheets.files.header_row import Known, Records, filled, find_header
from directory.spreadsheets.files.limits import MAX_COLUMNS
from directory.spreadsheets.files.text import detect_encoding, read_lines, read_records

MAX_BYTES = 250 * 2**20
MAX_ROWS = 1_000_000
MAX_LINES = 5_000_000  # With blank ones, and those within cells.
MAX_CHOICES = 50  # The sheets, or files in a zip, that are looked at.
# What people type where they have no value.
NOTHING = {"", "n/a", "na", "none", "null", "unknown", "tbd", "-", "--", "–", "—"}
_NOT_KEY = bytes(code for code in range(128) if not chr(code).isalnum())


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
    # From the number of a row that may have lost something, to what is wrong with it.
    damage: dict[int, list[str]] = field(default_factory=dict)


def header_key(name: str) -> str:
    """“E-mail_Address #2” and “email address 2” are one header: `emailaddress2`."""
    plain = unicodedata.normalize("NFKD", name).lower().encode("ascii", "ignore")
    return plain.translate(None, _NOT_KEY).decode()


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise ValidationError(
            f"The file is over the limit of {MAX_BYTES // 2**20} MB. Split it into several."
        )


def read_table(file: IO[bytes], known: Known, *, encoding: str = "", sheet: str = "") -> Table:
    """The header is the early row with the most cells for which `known(cell)` is true.

    `sheet` names a sheet, or a file in a zip. The file must be seekable and stay open. Both this
    and the rows may raise ValidationError, and reading the rows may add to the notes.
    """
    check_size(packed := file.seek(0, 2))

    def read(one: IO[bytes], sheet: str) -> Table:
        check_size(one.seek(0, 2))
        book = open_book(one, packed, encoding)
        return _sheet(book, known, sheet) if book else _delimited(one, known, encoding)

    if starts_with(file, ZIP_MARKS) and not (archive := Archive(file)).is_workbook:
        return _zipped(archive, read, known, sheet)
    return read(gunzip(file, MAX_BYTES) if starts_with(file, GZIP_MARK) else file, sheet)


def _zipped(
    archive: Archive, read: Callable[[IO[bytes], str], Table], known: Known, wanted: str
) -> Table:
    if "Index/Document.iwa" in archive.members:
        raise ValidationError("This is a Numbers file. Export it as Excel or CSV.")
    named = archive.files(wanted) if wanted else []
    names = named or archive.tables()
    tables, errors = {}, {}
    for name in names[:MAX_CHOICES]:
        try:
            check_size(archive.members[name].file_size)
            tables[name] = read(archive.unpack([name]), "" if named else wanted)
        except ValidationError as error:
            errors[name] = f"{name}: {error.messages[0]}"
    scores = {name: min(sum(map(bool, map(known, t.header))), 2) for name, t in tables.items()}
    if errors and max(scores.values(), default=0) < 2:
        raise ValidationError(" ".join(list(errors.values())[:3]))
    # Unlike sheets, files come in no order, and the other may be last year's list.
    rivals = [name for name in scores if scores[name] == max(scores.values())]
    rivals += [name for name in errors if SURELY_A_TABLE.search(name) and not wanted]
    if len(rivals) > 1 or names[MAX_CHOICES:]:
        raise several_lists(rivals + names[MAX_CHOICES:])
    table = tables[rivals[0]]
    if others := [name for name in names if name != rivals[0]]:
        table.notes.append(f"Only “{rivals[0]}” was read from the zip, not: {', '.join(others)}.")
    return table


def _delimited(file: IO[bytes], known: Known, given: str) -> Table:
    size, encoding = file.seek(0, 2), given or detect_encoding(file, forgiving=True)
    file.seek(0)
    count = sum(block.count(b"\n") for block in iter(lambda: file.read(2**20), b""))
    if count > MAX_LINES:
        raise too_many_rows()
    errors = "replace" if encoding == "utf-8" and not given else "strict"
    head = list(islice(read_lines(file, encoding, errors), 500))
    found = {mark: find_header(read_records(head, mark, []), known) for mark in ",;\t|"}
    delimiter = max(found, key=lambda mark: found[mark][0])

    def start() -> Table:
        quotes: list[str] = []
        records = read_records(read_lines(file, encoding, errors), delimiter, quotes)
        return _table(records, found[delimiter][1], lambda: file.tell() / size, quotes)

    if count > MAX_ROWS:
        deque(start().rows, 0)  # Counting is many times quicker than checking each row.
    table = start()
    if encoding == "windows-1252" and not given:
        table.notes.append("The file was read as Windows-1252. Check names that have accents.")
    return table


def _sheet(book: Book, known: Known, wanted: str) -> Table:
    if not book.sheets:
        raise ValidationError("The file is empty.")
    names = [name for name in book.sheets if wanted.casefold() in ("", name.casefold())]
    if not names:
        raise ValidationError(f"There is no sheet “{wanted}”. Sheets: {', '.join(book.sheets)}.")
    found = {name: find_header(book.records(name), known) for name in names[:MAX_CHOICES]}
    # The first sheet that looks like data wins over a later, wider one: that may be an archive.
    name = max(found, key=lambda name: (min(found[name][0][0], 2), found[name][1] > 0))
    table = _table(book.records(name), found[name][1], lambda: book.fraction)
    if others := [other for other in found if other != name and found[other][1]]:
        table.notes.append(f"Only the sheet “{name}” was read, not: {', '.join(others)}.")
    return table


def _table(
    records: Records, header_at: int, fraction: Callable[[], float], quotes: list[str] | None = None
) -> Table:
    """`quotes` is given for a text file, and fills with its stray quotation marks."""
    rows = filled(records)
    header, width = next(((cells, n) for at, cells, n in rows if at >= header_at), ([], 0))
    if not header:
        raise ValidationError("The file is empty.")
    if len(header) > MAX_COLUMNS:
        raise ValidationError(f"A file may have at most {MAX_COLUMNS} columns.")
    notes: list[str] = []

    def padded() -> Iterator[Row]:
        aside = []
        for number, cells, written in rows:
            # Only in text can a stray delimiter push cells along, and then it adds one.
            if len(cells) > len(header) and (quotes is None or written == width):
                aside.append(f"row {number}, “{cells[-1][:40]}”")
                del cells[len(header) :]
            if cells != header and any(cells):  # Reports repeat the header on each page.
                yield Row(number, cells + [""] * (len(header) - len(cells)))
        notes.extend(_listing("Cells with no header were left out", aside))
        notes.extend(_listing("Quotation marks that are never closed were left out", quotes or []))

    return Table(header, limited(padded()), fraction, notes)


def _listing(what: str, places: list[str]) -> list[str]:
    more = f"; and {len(places) - 20:,} more" if places[20:] else ""
    return [f"{what}: {'; '.join(places[:20])}{more}."] if places else []


def limited(rows: Iterator[Row]) -> Iterator[Row]:
    yield from islice(rows, MAX_ROWS)
    if next(rows, None):
        raise too_many_rows()


def too_many_rows() -> ValidationError:
    return ValidationError(f"The file is over the limit of {MAX_ROWS:,} rows. Split it up.")
