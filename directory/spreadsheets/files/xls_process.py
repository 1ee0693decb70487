"""Turns the .xls file on standard input into a line of JSON for each row. `xls` runs it."""

import io
import json
import resource
import sys
from contextlib import suppress
from typing import Any

import xlrd


def _write_rows(encoding: str) -> None:
    book = xlrd.open_workbook(
        file_contents=sys.stdin.buffer.read(),
        logfile=io.StringIO(),
        encoding_override=encoding or None,
        on_demand=True,
        ragged_rows=True,
        # Some export tools chain their sectors in a way that Excel accepts and xlrd does not.
        ignore_workbook_corruption=True,
    )
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        for at in range(0 if sheet.visibility else sheet.nrows):
            if cells := list(map(_text, sheet.row_types(at), sheet.row_values(at))):
                print(json.dumps([sheet.name, at + 1, cells]))
        book.unload_sheet(index)


def _text(kind: int, value: Any) -> str:
    if kind == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(value, "#VALUE!"))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return "yes" if value else "no"
    return value.replace("\0", "") if isinstance(value, str) else f"{value:.15g}"


if __name__ == "__main__":
    _LIMITS = resource.RLIMIT_CORE, resource.RLIMIT_AS, resource.RLIMIT_CPU, resource.RLIMIT_FSIZE
    for _name, _most in zip(_LIMITS, [0, *map(int, sys.argv[1:4])], strict=True):
        with suppress(ValueError, OSError):  # It is lower already, or this is macOS.
            resource.setrlimit(_name, (_most, _most))
    _write_rows(sys.argv[4])
