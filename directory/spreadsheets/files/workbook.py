"""XLSX sheets, a row at a time.

Workbook libraries lay a whole sheet out in memory, so that two cells far apart can end the
process, or they read #N/A as an empty cell, which here would erase a phone number.
"""

import posixpath
import re
import sys
from collections.abc import Iterator
from functools import cache, reduce
from typing import IO, Any

from django.core.exceptions import ValidationError

from directory.spreadsheets.files.archives import Archive
from directory.spreadsheets.files.elements import explained, xml_elements
from directory.spreadsheets.files.limits import MAX_COLUMNS, check_unpacked, too_wide

# The memory that the text shared by a workbook's cells may take.
MAX_STRINGS = 2**29
_ESCAPE = re.compile(r"_x(00(?:0[1-9A-F]|[1-7][0-9A-F]))_")


class Workbook:
    def __init__(self, file: IO[bytes], packed: int = 0) -> None:
        self._zip = Archive(file, packed)
        with explained():
            parts, self._strings = {}, []
            for link in self._elements("xl/_rels/workbook.xml.rels", "Relationship"):
                parts[link.get("Id")] = part = posixpath.join("/xl", link.get("Target"))[1:]
                if link.get("Type", "").endswith("/sharedStrings"):
                    self._strings = list(self._shared_strings(part))
            self.sheets: dict[str, str] = {
                sheet.get("name"): parts[sheet.xpath("string(@*[local-name()='id'])")]
                for sheet in self._elements("xl/workbook.xml", "sheet")
                if sheet.get("state", "visible") == "visible"
            }
        self.fraction = 0.0

    def _elements(self, part: str, tag: str) -> Iterator[Any]:
        size = self._zip.members[part].file_size
        with self._zip.open(part) as source:
            for element in xml_elements(source, tag):
                self.fraction = source.tell() / size
                yield element

    def _shared_strings(self, part: str) -> Iterator[str]:
        size = 0
        for text in map(_text, self._elements(part, "si")):
            size += sys.getsizeof(text)
            if size > MAX_STRINGS:
                raise ValidationError("The workbook holds over 512 MB of text. Split it up.")
            yield text

    def records(self, sheet: str) -> Iterator[tuple[int, list[str]]]:
        number = size = 0
        with explained():
            for row in self._elements(self.sheets[sheet], "row"):
                number = int(row.get("r") or number + 1)
                cells: list[str] = []
                index = -1
                for cell in row:
                    name = cell.get("r")
                    index = _index(name.rstrip("0123456789")) if name else index + 1
                    if len(cell) and (value := self._value(cell)):
                        if index >= MAX_COLUMNS:
                            raise too_wide(number)
                        cells += [""] * (index - len(cells))
                        cells.append(value)
                # Every cell may point to one long string.
                size += sum(map(len, cells))
                check_unpacked(size, self._zip.packed)
                yield number, cells

    def _value(self, cell: Any) -> str:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return _text(cell)
        value: str = next((part.text or "" for part in cell if part.tag.endswith("v")), "")
        if not value:
            # A formula that was never calculated is not an empty cell.
            return "#VALUE!" if kind == "n" and cell.find("{*}f") is not None else ""
        if kind == "b":
            return "yes" if value == "1" else "no"
        try:
            if kind == "s":
                return self._strings[int(value)]
            return f"{float(value):.15g}" if kind == "n" else value
        except (ValueError, IndexError):
            # Export tools write text into cells that they mark as numbers.
            return value if kind == "n" else "#VALUE!"


def _text(item: Any) -> str:
    runs = (run.text or "" for run in item.iter("{*}t") if not run.getparent().tag.endswith("rPh"))
    text = "".join(runs)
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


@cache
def _index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return reduce(lambda number, letter: number * 26 + ord(letter) - 64, letters, 0) - 1
