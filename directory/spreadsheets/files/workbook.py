"""XLSX sheets, a row at a time.

Workbook libraries lay a whole sheet out in memory, so that two cells far apart can end the
process, or they read #N/A as an empty cell, which here would erase a phone number.
"""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, reduce
from typing import IO, Any

from django.core.exceptions import ValidationError
from lxml import etree

MAX_UNPACKED = 2**30
MAX_COLUMNS = 1000
# Sheets pack about fifteen to one. Only a crafted file comes near this.
MAX_RATIO = 200
# What may come between two rows or strings, since all of it is held in memory.
MAX_ELEMENT = 4 * 2**20
_ESCAPE = re.compile(r"_x(00(?:0[1-9A-F]|[1-7][0-9A-F]))_")


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (
        *(zipfile.BadZipFile, zlib.error, etree.LxmlError, EOFError, OSError),
        *(LookupError, ValueError, TypeError, RuntimeError, OverflowError),
    ):
        raise ValidationError(
            "The file is damaged, or is not an Excel workbook. Save it again as XLSX or CSV."
        ) from None


class Workbook:
    def __init__(self, file: IO[bytes]) -> None:
        packed = file.seek(0, 2)
        with _explained():
            self._zip = zipfile.ZipFile(file)
            # zipfile never gives more than a member's declared size, so the sum is a true bound.
            unpacked = sum(member.file_size for member in self._zip.infolist())
            if unpacked > min(MAX_UNPACKED, max(packed * MAX_RATIO, 2**24)):
                raise ValidationError(
                    f"The workbook unpacks to {unpacked // 2**20:,} MB. The limit is"
                    f" {MAX_UNPACKED // 2**20:,} MB, and {MAX_RATIO} times its own size."
                )
            parts, self._strings = {}, []
            for link in self._elements("xl/_rels/workbook.xml.rels", "Relationship"):
                parts[link.get("Id")] = part = posixpath.join("/xl", link.get("Target"))[1:]
                if link.get("Type", "").endswith("/sharedStrings"):
                    self._strings = [_text(item) for item in self._elements(part, "si")]
            self.sheets: dict[str, str] = {
                sheet.get("name"): parts[sheet.xpath("string(@*[local-name()='id'])")]
                for sheet in self._elements("xl/workbook.xml", "sheet")
                if sheet.get("state", "visible") == "visible"
            }
        self.fraction = 0.0

    def _elements(self, part: str, tag: str) -> Iterator[Any]:
        parser = etree.XMLPullParser(tag="{*}" + tag, resolve_entities=False, no_network=True)
        size, waiting = self._zip.getinfo(part).file_size, 0
        with self._zip.open(part) as source:
            while block := source.read(2**16):
                parser.feed(block)
                self.fraction = source.tell() / size
                waiting += len(block)
                for _, element in parser.read_events():
                    yield element
                    waiting = 0
                    element.clear()
                    while element.getprevious() is not None:
                        del element.getparent()[0]
                if waiting > MAX_ELEMENT:
                    raise ValidationError("The workbook has a row over 4 MB. Save it as CSV.")
        parser.close()

    def records(self, sheet: str) -> Iterator[tuple[int, list[str]]]:
        number = 0
        with _explained():
            for row in self._elements(self.sheets[sheet], "row"):
                number = int(row.get("r") or number + 1)
                cells: list[str] = []
                index = -1
                for cell in row:
                    name = cell.get("r")
                    index = _index(name.rstrip("0123456789")) if name else index + 1
                    if len(cell) and (value := self._value(cell)):
                        if index >= MAX_COLUMNS:
                            raise ValidationError(f"Row {number} has over {MAX_COLUMNS} columns.")
                        cells += [""] * (index - len(cells))
                        cells.append(value)
                yield number, cells

    def _value(self, cell: Any) -> str:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return _text(cell)
        value: str = next((part.text or "" for part in cell if part.tag.endswith("v")), "")
        if not value:
            # A formula that was never calculated is not an empty cell.
            return "#VALUE!" if kind == "n" and cell.find("{*}f") is not None else ""
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return "yes" if value == "1" else "no"
        return f"{float(value):.15g}" if kind == "n" else value


def _text(item: Any) -> str:
    runs = (run.text or "" for run in item.iter("{*}t") if not run.getparent().tag.endswith("rPh"))
    text = "".join(runs)
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


@cache
def _index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return reduce(lambda number, letter: number * 26 + ord(letter) - 64, letters, 0) - 1
