"""Which kind of workbook a file is, judged by what it holds and never by its name."""

from collections.abc import Iterator
from typing import IO

from django.core.exceptions import ValidationError

from directory.spreadsheets.files.archives import ZIP_MARKS, Archive, starts_with
from directory.spreadsheets.files.markup import markup_rows
from directory.spreadsheets.files.ods import ods_rows
from directory.spreadsheets.files.sheets import SheetRow, Sheets
from directory.spreadsheets.files.workbook import Workbook
from directory.spreadsheets.files.xls import is_xls, xls_rows

Book = Workbook | Sheets


def open_book(file: IO[bytes], packed: int, encoding: str) -> Book | None:
    """None for a text file. `packed` is the size of what was uploaded."""
    if starts_with(file, b"%PDF"):
        raise ValidationError("This is a PDF. Import the spreadsheet that it was made from.")
    if starts_with(file, (b"7z\xbc\xaf", b"Rar!\x1a")):
        raise ValidationError("This is a 7-Zip or RAR file. Unpack it, and import what it holds.")
    if starts_with(file, ZIP_MARKS):
        archive = Archive(file, packed)
        if not archive.is_workbook:
            raise ValidationError("This is a zip inside a zip. Import the inner one.")
        if "content.xml" in archive.members:
            return Sheets(_ods_rows(archive), packed)
        return Workbook(file, packed)
    rows = xls_rows(file, packed, encoding) if is_xls(file) else markup_rows(file, encoding)
    return Sheets(rows, packed) if rows else None


def _ods_rows(archive: Archive) -> Iterator[SheetRow]:
    with archive.open("content.xml") as content:
        yield from ods_rows(content)
