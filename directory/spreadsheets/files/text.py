"""Text files in whichever encoding they were saved, and the records of delimited ones."""

import codecs
import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import IO

from django.core.exceptions import ValidationError

MAX_LINE = 2**20
MAX_MENDS = 50
LOST = "\ufffd"  # Stands for a character that could not be read.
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


def opening(file: IO[bytes]) -> bytes:
    """The first of the text, near enough to ASCII to tell what kind of file it is."""
    file.seek(0)
    return file.read(4096).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")


def detect_encoding(file: IO[bytes], forgiving: bool = False) -> str:
    """If `forgiving`, UTF-8 with a few broken characters is still UTF-8."""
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
        if forgiving and _is_mostly_utf8(file):
            return "utf-8"
        _require_western(file)
        return "windows-1252"
    return "utf-8"


def _is_mostly_utf8(file: IO[bytes]) -> bool:
    whole = broken = 0
    for text in codecs.iterdecode(_blocks(file), "utf-8", "replace"):
        broken += (lost := text.count(LOST))
        whole += len(text) - len(text.encode("ascii", "ignore")) - lost
    return whole > broken


def is_western(raw: bytes) -> bool:
    """Whether bytes that are not UTF-8 look like Windows-1252."""
    return not (_UTF8_LETTER.search(raw) or _NOT_WESTERN.search(raw))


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
    return ValidationError("The file holds NUL bytes: it is damaged, or is not a spreadsheet.")


def open_text(file: IO[bytes], encoding: str, errors: str) -> io.TextIOWrapper:
    file.seek(0)
    try:
        return io.TextIOWrapper(file, encoding, errors, newline="")
    except (LookupError, ValueError):
        raise ValidationError(f"“{encoding}” is not an encoding that we know.") from None


def read_lines(file: IO[bytes], encoding: str, errors: str = "strict") -> Iterator[str]:
    text = open_text(file, encoding, errors)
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


def read_records(
    lines: Iterable[str], delimiter: str, stray_quotes: list[str] | None = None
) -> Iterator[tuple[int, list[str]]]:
    """Number records as a spreadsheet would: a cell of several lines stays in one row.

    Given `stray_quotes`, a quotation mark that is never closed is dropped and listed there.
    """
    source, taken, again = iter(lines), list[str](), deque[str]()

    def take() -> str | None:
        if (line := again.popleft() if again else next(source, None)) is not None:
            taken.append(line)
        return line

    def start() -> Iterator[list[str]]:
        return csv.reader(iter(take, None), delimiter=delimiter, skipinitialspace=True, strict=True)

    reader, number, width = start(), 0, 0
    while True:
        number += 1
        taken.clear()
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            if stray_quotes is not None and (mended := _unquoted(taken, delimiter, width)):
                cells = mended[0]
                stray_quotes.append(f"row {number}, “{mended[1][:40]}”")
                again.extendleft(reversed(taken[1:]))
                reader = start()
            else:
                cells = _loosely(taken, delimiter, number)
        width = len(cells) or width
        yield number, cells


def _unquoted(lines: list[str], delimiter: str, width: int) -> tuple[list[str], str] | None:
    """The row and the cell at fault, if the first line is a whole row without its stray mark."""
    line = lines[0]
    marks = [found.start() for found in re.finditer(f'(?<![^{delimiter} ])"', line)]
    if not line.count('"') % 2 or len(line) > csv.field_size_limit():
        return None
    for at in marks[:MAX_MENDS]:
        with suppress(csv.Error):
            rest = [line[:at] + line[at + 1 :]]
            cells = next(csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True))
            if len(cells) == width and not any('"' in cell for cell in cells):
                return cells, line[at:].split(delimiter)[0].strip()
    # Some programs quote every cell, and do not double the marks within one: "6" pipe".
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    if len(lines) == 1 and len(cells) == width and not any("\n" in cell for cell in cells):
        return cells, next((cell for cell in cells if '"' in cell), line.strip())
    return None


def _loosely(lines: list[str], delimiter: str, number: int) -> list[str]:
    """Accept `"Bud" Smith`, but never a stray quote that would swallow the rows after it."""
    if len(lines[-1]) > csv.field_size_limit():
        raise ValidationError(f"Row {number} is over {csv.field_size_limit():,} characters long.")
    if len(lines) > 1 or lines[0].count('"') % 2:
        raise ValidationError(f'Row {number} opens a quotation mark (") and does not close it.')
    return next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
