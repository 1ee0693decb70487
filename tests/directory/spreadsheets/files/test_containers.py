"""Older and open workbooks, and zips."""

import gzip
import io
import struct
import zipfile

import pytest
from django.core.exceptions import ValidationError

from directory.spreadsheets.files import archives
from directory.spreadsheets.files.tables import read_table
from tests.support.workbooks import ods, ods_cell, ods_row, xls, zipped

ROWS = [["Name", "Zip", "Cell"], ["Zoë", "", 8595550101]]
CSV = "Name,Zip,Cell\nZoë,,8595550101\n".encode()
SHEETS = {"Hidden": [ROWS[0], ["Old"]], "Cover": [["Spring"]], "List": [["Call list"], [], *ROWS]}
SAVED = {
    "xls": xls(**SHEETS),
    "ods": ods(**SHEETS),
    "macOS": zipped({"A/": "", "A/.DS_Store": "\0", "A/a.csv": CSV, "__MACOSX/A/._a.csv": "\0"}),
    "Windows": zipped({"A\\LIST.TXT": CSV.decode().encode("utf-16"), "A\\Thumbs.db": "\0"}),
    "an export": zipped({"README.txt": "Hello", "groups.csv": "Name\nFire", "people.csv": CSV}),
    "a zipped workbook": zipped({"a.ods": ods(List=ROWS), "~$a.ods": "lock"}),
    "gzip": gzip.compress(CSV),
    "a web page": "<html><table><tr><th>Name<th>Zip<th>Cell"
    "<tr><td colspan=2><b>Zo&euml;</b>&nbsp;<td>8595550101</table>",
    "Excel 2003 XML": '<?xml version="1.0"?><Workbook xmlns="s" xmlns:s="s"><Worksheet s:Name="A">'
    "<Table><Row><Cell><Data>Name</Data></Cell><Cell><Data>Zip</Data></Cell><Cell><Data>Cell</Data>"
    '</Cell></Row><Row><Cell><Data>Zoë</Data></Cell><Cell s:Index="3"><Data>8595550101</Data>'
    "</Cell></Row></Table></Worksheet></Workbook>",
}


def read(data, **options):
    file = io.BytesIO(data.encode() if isinstance(data, str) else data)
    table = read_table(file, lambda cell: cell in ROWS[0], **options)
    return [table.header, *(row.cells for row in table.rows)]


@pytest.mark.parametrize("way", SAVED)
def test_each_reads_like_the_csv(way):
    assert read(SAVED[way]) == read(CSV)


@pytest.mark.parametrize("subject", ["facilities", "stations"])
def test_sites_come_in_them_too(office, elsewhere, subject):
    elsewhere.imports(CSV, subject=subject)

    assert office.imports(SAVED["xls"], subject=subject).counts == {"added": 1}
    assert office.export(subject) == elsewhere.export(subject)


def test_an_error_is_not_read_as_a_blank_or_a_zero():
    zero = 'table:formula="=NA()" office:value-type="float" office:value="0"'
    row = ods_row([ods_cell("<text:p>#N/A</text:p>", zero)])

    assert (
        read(xls(A=[["Name"], ["#N/A!"]])) == read(ods(A=[["Name"], row])) == [["Name"], ["#N/A"]]
    )


def test_repeats_comments_and_spacing_in_an_open_workbook():
    note = "<office:annotation><text:p>check</text:p></office:annotation>"
    name = ods_cell(note + "<text:p>Ann<text:s/><text:span>Lee</text:span></text:p>")
    twice = ods_row([name, ods_cell("<text:p>1</text:p>", times=2), ods_cell(times=16000)], 2)
    rest = ods_row([ods_cell(times=16384)], 1048000)

    assert read(ods(A=[ROWS[0], twice, rest]))[1:] == [["Ann Lee", "1", "1"]] * 2


def test_a_cell_merged_downward_does_not_shift_the_next_row():
    page = "<table><tr><td>Zip<td>Name<tr><td rowspan=2>1<td>Ann<tr><td>Bo</table>"

    assert read(page)[1:] == [["1", "Ann"], ["", "Bo"]]


@pytest.mark.parametrize("other", [b"Name,Cell\nOld,1", b"Name,Cell\0"])
def test_one_of_several_lists_must_be_named(other):
    both = zipped({"lists/new.csv": CSV, "lists/old.csv": other})

    with pytest.raises(ValidationError, match=r"several lists.*new\.csv, lists/old\.csv"):
        read(both)
    assert read(both, sheet="New") == read(CSV)


def with_field(archive, offset, value):
    at = archive.rfind(b"PK\x01\x02") + offset
    return archive[:at] + value + archive[at + len(value) :]


def looping_xls():
    """Its workbook is a short stream whose first sector leads back to itself."""
    data = bytearray(xls(A=ROWS))
    root = 512 + 512 * struct.unpack_from("<i", data, 48)[0]
    data[1024:1536] = bytes(512)
    struct.pack_into("<iii", data, 56, 2**30, 1, 1)
    table = 512 + 512 * struct.unpack_from("<i", data, 76)[0]
    struct.pack_into("<ii", data, table, -2, -2)
    struct.pack_into("<ii", data, root + 116, 0, 512)
    return bytes(data)


X = "<text:p>x</text:p>"
REFUSED = {
    "password": (lambda: with_field(zipped({"a.csv": CSV}), 8, b"\1"), "has a password"),
    "bzip2": (lambda: zipped({"a.csv": CSV}, zipfile.ZIP_BZIP2), "Unzip it"),
    "no list": (lambda: zipped({"a.pdf": "%PDF"}), "It holds: a.pdf"),
    "cut zip": (lambda: zipped({"a.csv": CSV})[:60], "cut short"),
    "cut xls": (lambda: xls(A=ROWS)[:2000], "cut short"),
    "zip bomb": (lambda: zipped({"a.csv": b"a" * 2**25}), "unpacks to 32 MB"),
    "false size": (lambda: with_field(zipped({"a.csv": CSV * 9}), 24, b"\5\0"), "damaged"),
    "gzip bomb": (lambda: gzip.compress(b"a" * 2**25), "unpacks to"),
    "blank lines": (lambda: zipped({"a.csv": b"\n" * 6_000_000}), "1,000,000 rows"),
    "repeated rows": (lambda: ods(A=[ods_row([ods_cell(X)], 10**6)]), "unpacks to"),
    "repeated cells": (lambda: ods(A=[ROWS[0], ods_row([ods_cell(X, "", 10**9)])]), "1000 columns"),
    "shared text": (lambda: xls(A=[["x" * 32000] * 30] * 30), "more than the limit"),
    "bomb in a zip": (
        lambda: zipped({"a.ods": zipped({"content.xml": b" " * 2**25, "b": "b"}, 0)}),
        "unpacks to",
    ),
}


@pytest.mark.parametrize("way", REFUSED)
def test_what_cannot_be_read_is_refused_with_its_cause(way):
    make, reason = REFUSED[way]

    with pytest.raises(ValidationError, match=reason):
        read(make())


@pytest.mark.slow
def test_a_workbook_that_would_be_read_forever_is_stopped():
    with pytest.raises(ValidationError, match="more than the limit"):
        read(looping_xls())


def test_a_zip_of_countless_files_is_refused_unlisted(monkeypatch):
    monkeypatch.setattr(archives, "MAX_LISTING", 200)

    with pytest.raises(ValidationError, match="too many files"):
        read(zipped({f"{n}.csv": CSV for n in range(9)}))
