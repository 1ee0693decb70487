"""Web pages and Excel 2003 XML, which many programs export under the name .xls."""

import codecs
import re
from collections.abc import Iterator
from typing import IO, Any

from lxml import etree

from directory.spreadsheets.files.elements import attribute, blocks, elements, xml_elements
from directory.spreadsheets.files.limits import MAX_COLUMNS
from directory.spreadsheets.files.ods import ods_rows
from directory.spreadsheets.files.sheets import SheetRow, place
from directory.spreadsheets.files.text import detect_encoding, opening


def markup_rows(file: IO[bytes], encoding: str) -> Iterator[SheetRow] | None:
    """None if the file is not markup."""
    start = opening(file).lower()
    file.seek(0)
    if not start.startswith(b"<"):
        return None
    if re.search(rb"<office:document\b", start):
        return ods_rows(file)
    if re.search(rb"<(!doctype html|html|head|meta|style|body|div)\b|^<table", start):
        return _html_rows(file, encoding)
    if re.search(rb"<(\w+:)?workbook\b", start):
        return _xml_rows(file)
    return _html_rows(file, encoding) if b"<table" in start else None


def _xml_rows(file: IO[bytes]) -> Iterator[SheetRow]:
    sheet, number = None, 0
    for row in xml_elements(file, "Row"):
        if (owner := next(row.iterancestors("{*}Worksheet"), None)) is None:
            continue
        if owner is not sheet:
            sheet, number = owner, 0
        number = int(attribute(row, "Index") or number + 1)
        cells: list[str] = []
        column = 0
        for cell in row.iterchildren("{*}Cell"):
            column = int(attribute(cell, "Index") or column + 1)
            if (data := cell.find("{*}Data")) is not None:
                place(cells, column - 1, "".join(data.itertext()))
            column += int(attribute(cell, "MergeAcross", "0"))
        yield SheetRow(attribute(sheet, "Name", "Sheet"), number, cells)
        number += int(attribute(row, "Span", "0"))


def _html_rows(file: IO[bytes], given: str) -> Iterator[SheetRow]:
    encoding = given or detect_encoding(file)
    file.seek(0)
    parser = etree.HTMLPullParser(tag="tr", no_network=True, remove_comments=True)
    table, count, number = None, 0, 0
    merged: dict[int, int] = {}  # The last row that a cell from above covers, in each column.
    for row in elements(parser, codecs.iterdecode(blocks(file), encoding)):
        if (owner := next(row.iterancestors("table"), None)) is not table:
            table, count, number, merged = owner, count + 1, 0, {}
        number += 1
        cells: list[str] = []
        index = 0
        for cell in row.iterchildren("td", "th"):
            while merged.get(index, 0) >= number:
                index += 1
            place(cells, index, _shown(cell))
            end = index + _span(cell, "colspan")
            if (height := _span(cell, "rowspan")) > 1:
                merged |= dict.fromkeys(range(index, min(end, MAX_COLUMNS)), number + height - 1)
            index = end
        yield SheetRow(f"Table {count}", number, cells)


def _span(cell: Any, name: str) -> int:
    text = cell.get(name, "").strip()
    return max(int(text), 1) if text.isdecimal() else 1


def _shown(cell: Any) -> str:
    etree.strip_elements(cell, "script", "style", with_tail=False)
    for part in cell.iter("br", "p", "div"):
        part.text = "\u2028" + (part.text or "")
    lines = "".join(cell.itertext()).split("\u2028")
    return "\n".join(" ".join(line.split()) for line in lines).strip()
