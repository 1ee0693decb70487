"""OpenDocument sheets. Libraries write out their repeats, which run to a billion empty cells."""

from collections.abc import Iterator
from typing import IO, Any

from directory.spreadsheets.files.elements import attribute, xml_elements
from directory.spreadsheets.files.sheets import SheetRow, place

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_SPACING = {_TEXT + "s": " ", _TEXT + "tab": " ", _TEXT + "line-break": "\n"}


def ods_rows(content: IO[bytes]) -> Iterator[SheetRow]:
    hidden, table, number = set(), None, 1
    for row in xml_elements(content, "style", "table-row"):
        if row.tag.endswith("style"):
            if any(part.get(_TABLE + "display") == "false" for part in row):
                hidden.add(attribute(row, "name"))
            continue
        tables = list(row.iterancestors(_TABLE + "table"))
        # A chart or a link to another file keeps a table of its own.
        if len(tables) != 1 or tables[0].getparent().tag != _OFFICE + "spreadsheet":
            continue
        if tables[0] is not table:
            table, number = tables[0], 1
        times = int(row.get(_TABLE + "number-rows-repeated", 1))
        if table.get(_TABLE + "style-name") not in hidden:
            yield SheetRow(table.get(_TABLE + "name", "Sheet"), number, _cells(row), times)
        number += times


def _cells(row: Any) -> list[str]:
    cells: list[str] = []
    index = 0
    for cell in row.iterchildren(_TABLE + "table-cell", _TABLE + "covered-table-cell"):
        times = int(cell.get(_TABLE + "number-columns-repeated", 1))
        place(cells, index, _value(cell), times)
        index += times
    return cells


def _value(cell: Any) -> str:
    kind = cell.get(_OFFICE + "value-type")
    shown = "\n".join(map(_text, cell.iterchildren(_TEXT + "p")))
    if cell.get(_TABLE + "formula"):
        # An error is stored as the number 0. A formula that was never calculated is no blank.
        if shown.startswith(("#", "Err:")) and shown.strip("#"):
            return shown
        if not kind and not len(cell):
            return "#VALUE!"
    if kind in ("float", "currency", "percentage") and (value := cell.get(_OFFICE + "value")):
        try:
            return f"{float(value):.15g}"  # What is shown may be rounded.
        except ValueError:
            return shown or "#VALUE!"
    if kind == "boolean":
        return "yes" if cell.get(_OFFICE + "boolean-value") == "true" else "no"
    return shown or str(cell.get(_OFFICE + "string-value") or cell.get(_OFFICE + "date-value", ""))


def _text(element: Any) -> str:
    if element.tag in _SPACING:
        return _SPACING[element.tag] * min(int(element.get(_TEXT + "c", 1)), 20)
    if not str(element.tag).startswith(_TEXT):
        return ""  # A comment or a drawing.
    return "".join([element.text or "", *(_text(part) + (part.tail or "") for part in element)])
