"""Workbooks and zips, made from lists of rows."""

import io
import zipfile
from html import escape

import xlwt

ODF = "urn:oasis:names:tc:opendocument:xmlns"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def xls(**sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name == "Hidden")
        for y, row in enumerate(rows):
            for x, value in enumerate(row):
                if value == "#N/A!":
                    sheet.row(y).set_cell_error(x, value)
                else:
                    sheet.write(y, x, value)
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(**sheets):
    """A row that is a string is taken as XML."""
    spaces = "".join(f' xmlns:{n}="{ODF}:{n}:1.0"' for n in ("office", "table", "text", "style"))
    tables = "".join(
        f'<table:table table:name="{name}" table:style-name="{name}">'
        + "".join(row if isinstance(row, str) else ods_row(map(_ods_cell, row)) for row in rows)
        + "</table:table>"
        for name, rows in sheets.items()
    )
    content = (
        f"<office:document-content{spaces}><office:automatic-styles>"
        '<style:style style:name="Hidden"><style:table-properties table:display="false"/>'
        "</style:style></office:automatic-styles><office:body>"
        f"<office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped({"mimetype": "application/vnd.oasis.opendocument", "content.xml": content})


def ods_row(cells, times=1):
    start = f'<table:table-row table:number-rows-repeated="{times}">'
    return f"{start}{''.join(cells)}</table:table-row>"


def ods_cell(inside="", more="", times=1):
    start = f'<table:table-cell table:number-columns-repeated="{times}" {more}>'
    return f"{start}{inside}</table:table-cell>"


def _ods_cell(value):
    if isinstance(value, str):
        return ods_cell(f"<text:p>{escape(value)}</text:p>")
    number = f'office:value-type="float" office:value="{value}"'
    return ods_cell(f"<text:p>{value:.2E}</text:p>", number)
