"""Text files in whichever encoding they were saved, and the records of delimited ones."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import IO

from django.core.exceptions import ValidationError

MAX_LINE = 2**20
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# How Mac, DOS and non-Latin code pages look when read as Windows-1252: symbols within words.
_NOT_WESTERN = re.compile(
    rb"[a-z][\x81-\x84\x86-\x90\xa1-\xa4]|[a-z]\x91(?![a-z])|[\xc0-\xff]{4}|[\x81\x8d\x8f\x90\x9d]"
)
_UTF8_LETTER = re.compile(rb"\xc3[\xa0-\xbf]|\xe2\x80[\x90-\xa6]")


def detect_encoding(file: IO[bytes]) -> str:
    file.seek(0)
    head = file.read(4096)
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        for _ in codecs.iterdecode(_blocks(file), "utf-8"):
            pass
    except UnicodeDecodeError:
        _require_western(file)
        return "windows-1252"
    return "utf-8"


def _blocks(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(lambda: file.read(2**20), b"")


def _require_western(file: IO[bytes]) -> None:
    line = 1
    for block in _blocks(file):
        if 0 in block:
            raise _not_text()
        if odd := _UTF8_LETTER.search(block) or _NOT_WESTERN.search(block):
            line += block.count(b"\n", 0, odd.start())
            raise ValidationError(
                f"The file is neither all UTF-8 nor all Windows-1252 (see line {line}). Save it as"
                " “CSV UTF-8”, or name its encoding, such as mac-roman or cp850."
            )
        line += block.count(b"\n")


def _not_text() -> ValidationError:
    return ValidationError("The file holds NUL bytes: it is damaged, or is not CSV, TSV or XLSX.")


def read_lines(file: IO[bytes], encoding: str) -> Iterator[str]:
    file.seek(0)
    try:
        text = io.TextIOWrapper(file, encoding, newline="")
    except (LookupError, ValueError):
        raise ValidationError(f"“{encoding}” is not an encoding that we know.") from None
    try:
        while line := text.readline(MAX_LINE):
            if len(line) == MAX_LINE:
                raise ValidationError(f"A line may have at most {MAX_LINE:,} characters.")
            if "\0" in line:
                raise _not_text()
            # Joined files have a mark in the middle, and DOS programs end with Ctrl-Z.
            yield line.lstrip("\ufeff\x1a")
    except UnicodeError:
        raise ValidationError(f"The file is cut short, or is not all {encoding}.") from None
    finally:
        if not file.closed:
            text.detach()


def read_records(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Number records as a spreadsheet would: a cell of several lines stays in one row."""
    taken: list[str] = []

    def watched() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield line

    reader = csv.reader(watched(), delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    while True:
        number += 1
        taken.clear()
        try:
            yield number, next(reader)
        except StopIteration:
            return
        except csv.Error:
            yield number, _loosely(taken, delimiter, number)


def _loosely(lines: list[str], delimiter: str, number: int) -> list[str]:
    """Accept `"Bud" Smith`, but never a stray quote that would swallow the rows after it."""
    if len(lines[-1]) > csv.field_size_limit():
        raise ValidationError(f"Row {number} is over {csv.field_size_limit():,} characters long.")
    if len(lines) > 1 or lines[0].count('"') % 2:
        raise ValidationError(f'Row {number} opens a quotation mark (") and does not close it.')
    return next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
