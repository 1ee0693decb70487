"""Files as people save them."""

import io
import zipfile

import pytest
from django.core.exceptions import ValidationError
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from directory.models import Contact
from directory.spreadsheets.files import tables
from directory.spreadsheets.rows.coordinates import read_position

CLEAN = "name,mobile,groups,latitude,longitude\nZoë O’Neil,+18595550101,fire,39.08,-84.51\n"
SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "title": "Call list, spring\n,,\nContact\n\n" + CLEAN.replace("\n", "\n,,,,\n\n"),
    "everyday headers": " LAST NAME ,First_Name,Cell #,Team,Lat,Long (WGS84)\n"
    "O’Neil, Zoë ,(859) 555-0101,Fire,39°4'48\"N,84.51 W",
    "decomposed accents": CLEAN.replace("ë", "e\u0308"),
    "one cell for both": 'name,cell,group,gps\nZoë O’Neil,8595550101.0,fire,"39.08, -84.51"',
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(office, elsewhere, way):
    elsewhere.imports(CLEAN)

    assert office.imports(SAVED[way]).counts == {"added": 1}
    assert office.export() == elsewhere.export()
    assert office.points("Zoë O’Neil") == ["sms +18595550101", "voice +18595550101"]


def test_a_workbook_is_read_from_the_sheet_that_has_the_list(office, xlsx):
    rows = [["Call list"], [], ["Name", "Cell", "Zip", "Lat", "Lon"]]
    rows += [["Ann", 8595550101, 2134, 39.08, -84.51], ["Bo", "#N/A"], ["Cy", "=A1"]]
    book = xlsx(Cover=[["Kept by the clerk"]], List=rows, Old=[["Name", "Cell"], ["Di"]])

    outcome = office.imports(book)

    assert office.points("Ann") == ["sms +18595550101", "voice +18595550101"]
    assert office.contact("Ann").locations.get().postal_code == "02134"
    assert [(n.row, n.column) for n in outcome.lines if n.action == "warning"] == [
        (5, "Cell"),
        (6, "Cell"),
    ]
    assert "not: Cover, Old" in outcome.notes
    assert office.imports(book, sheet="old").lines[0].name == "Di"


@pytest.mark.parametrize(
    "spelling",
    [
        *("859.555.0101", "1-859-555-0101", "+1 (859) 555 0101", "18595550101", "859/555-0101"),
        *("8595550101.00", "8,595,550,101", "8.595550101E+09", "'+18595550101", '="8595550101"'),
        *("859–555–0101", "\u202a859\xa0555\xa00101\u202c", "859-555-0101 (cell)"),
    ],
)
def test_every_spelling_of_a_number_is_that_number(office, spelling):
    office.imports(f"name\tsms\nAnn\t{spelling}")

    assert office.points("Ann") == ["sms +18595550101"]


@pytest.mark.parametrize(
    ("cells", "column", "reason"),
    [
        ("8.59556E+09,,,", "Cell", "“8.59556E+09” was rounded by a spreadsheet"),
        ("8.595560000E+09,,,", "Cell", "was rounded"),
        ("555-0101,,,", "Cell", "has no area code"),
        (",ann at example.org,,", "Email", "is not an email address"),
        (",,-84.51,39.08", "Lat", "swapped"),
        (",,39.08,84.51", "Lon", "lost its minus sign"),
        (",,39.08,", "Lon", "Give both"),
        (",,0,0", "Lat", "placeholder"),
        (",,nan,-84", "Lat", "not a latitude"),
    ],
)
def test_damage_is_reported_by_row_column_and_reason(office, cells, column, reason):
    outcome = office.imports(f'Name,Cell,Email,Lat,Lon\n"Bo\nRay",8595550102,,,\n\nAnn,{cells}\n')

    [line] = [line for line in outcome.lines if line.action == "warning"]
    assert (line.row, line.column) == (4, column)
    assert reason in line.detail
    assert outcome.counts == {"added": 2}
    assert office.points("Ann") == office.locations("Ann") == []


def test_a_row_whose_cells_may_have_shifted_is_refused(office):
    outcome = office.imports("Name,Lat,Lon\nAnn,39,08,-84,51")

    assert outcome.counts == {"refused": 1}
    assert "“51” is beyond the last header" in outcome.refusals[0][2]


def test_a_place_outside_the_mainland_is_no_mistake():
    assert read_position("13.47", "144.75") == (13.47, 144.75)
    assert read_position("61.2", "-149.9") == (61.2, -149.9)
    with pytest.raises(ValidationError, match="minus"):
        read_position("61.2", "149.9", near=(61, -150))


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "empty"),
        (b"Ann,8595550101\nBo,8595550102", "No column holds names"),
        (
            b'name,sms\n"Lee, Ann,8595550101\nBo,8595550102\n"Cy",8595550103',
            "Row 2 opens a quotation",
        ),
        ("name\nZoë Ray".encode("mac-roman"), "name its encoding"),
        ("name\nJosé\n".encode() + "Zoë\n".encode("cp1252"), "neither all UTF-8"),
        ("name\nAnn".encode("utf-16")[:-1], "cut short"),
        (b"name,sms\nAnn\0,8595550101", "NUL"),
        (b"\xd0\xcf\x11\xe0 and so on", "damaged or cut short"),
        (b"PK\x03\x04 and so on", "damaged"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(office, data, reason):
    with pytest.raises(ValidationError, match=reason):
        office.imports(data)


def test_a_named_encoding_is_used(office):
    office.imports("name\nZoë Ray".encode("mac-roman"), encoding="mac-roman")

    assert Contact.objects.get().name == "Zoë Ray"


def test_files_over_the_limits_are_refused(office, monkeypatch):
    monkeypatch.setattr(tables, "MAX_ROWS", 2)
    assert office.imports("name\nA\n\n\nB\n").counts == {"added": 2}
    with pytest.raises(ValidationError, match="limit of 2 rows"):
        office.imports("name\nA\nB\nC\n")
    monkeypatch.setattr(tables, "MAX_BYTES", 5)
    with pytest.raises(ValidationError, match="over the limit"):
        office.imports("name\nAnn")


def repacked(book, change):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new:
        old = zipfile.ZipFile(io.BytesIO(book))
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return file.getvalue()


def test_a_zip_bomb_is_refused_unopened(office, xlsx):
    bomb = repacked(xlsx(List=[["name"]]), lambda sheet: sheet + b" " * 2**25)

    with pytest.raises(ValidationError, match="unpacks to 32 MB"):
        office.imports(bomb)


def test_a_cell_in_the_far_corner_is_refused_without_laying_out_the_sheet(office, xlsx):
    corner = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    book = repacked(xlsx(List=[["name"]]), lambda sheet: sheet.replace(b"</sheetData>", corner))

    with pytest.raises(ValidationError, match="over 1000 columns"):
        office.imports(book)


STARTS = [
    b"",
    b"\xff\xfe",
    b"name,mobile,email,groups,gps,language,opted out,point_problems,ext,zip\nAnn,",
    b"BEGIN:VCARD\nFN;ENCODING=QUOTED-PRINTABLE:",
]
PIECES = [b",", b";", b'"', b"\n", b"\\", b"8595550101", b" x", b"=", b"\nEND:VCARD\n", b"\nTEL:"]


@settings(max_examples=80, deadline=None, suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_any_bytes_give_a_report_or_a_clear_refusal(office, xlsx, data):
    pieces = st.sampled_from(PIECES) | st.binary(max_size=6) | st.text(max_size=4).map(str.encode)
    noise = b"".join(data.draw(st.lists(pieces, max_size=20)))
    file = data.draw(st.sampled_from([*STARTS, None]))
    if file is None:
        book, at = (
            xlsx(List=[["name", "sms"], ["Ann", 8595550101]]),
            data.draw(st.integers(0, 4000)),
        )
        damaged = [book[:at] + noise + book[at + len(noise) :]]
        damaged += [repacked(book, lambda sheet: sheet[: at // 5] + noise + sheet[at // 5 :])]
        file, noise = data.draw(st.sampled_from(damaged)), b""
    before = Contact.objects.count()

    try:
        added = office.imports(file + noise).counts.get("added", 0)
    except ValidationError:
        added = 0

    assert Contact.objects.count() == before + added


def test_a_footnote_does_not_become_a_contact(office):
    outcome = office.imports(
        "name,sms,title\nAnn,8595550101,\nBo,,Clerk\nPrinted on 4 March\nTotal,2"
    )

    assert outcome.counts == {"added": 2, "refused": 2}
    assert "no phone number or email address: 1" in outcome.notes


def test_coordinates_in_a_spreadsheets_number_formats_are_read_unless_rounded():
    assert read_position("3.90837E+01", "(84.51)") == (39.0837, -84.51)
    assert read_position("n/a", "-") is None
    with pytest.raises(ValidationError, match="rounded"):
        read_position("3.91E+01", "-84.51")


def test_excels_shared_strings_and_rich_text_are_read(office):
    parts = {
        "xl/workbook.xml": '<workbook xmlns:r="r"><sheet name="List" r:id="a"/></workbook>',
        "xl/_rels/workbook.xml.rels": '<all><Relationship Id="a" Target="s.xml"/>'
        '<Relationship Id="b" Type="x/sharedStrings" Target="/xl/t.xml"/></all>',
        "xl/t.xml": "<sst><si><t>Name</t></si><si><t>SMS</t></si>"
        "<si><r><t>Ann_x000D_</t></r><r><t>Ray</t></r><rPh><t>an</t></rPh></si></sst>",
        "xl/s.xml": '<sheetData><row><c t="s"><v>0</v></c><c r="C1" t="s"><v>1</v></c></row>'
        '<row><c t="s"><v>2</v></c><c/><c><f>A9</f><v>8.595550101E9</v></c></row></sheetData>',
    }
    with zipfile.ZipFile(file := io.BytesIO(), "w") as book:
        for name, xml in parts.items():
            book.writestr(name, xml)

    office.imports(file.getvalue())

    assert office.points("Ann Ray") == ["sms +18595550101"]


def test_a_long_key_that_a_workbook_rounded_is_left_out(office, xlsx):
    outcome = office.imports(xlsx(List=[["Name", "External ID"], ["Ann", 123456789012345678]]))

    assert "was rounded" in outcome.warnings
    assert office.contact("Ann").external_id == ""


def test_a_card_that_ends_a_value_with_a_backslash_keeps_the_value(office):
    office.imports("BEGIN:VCARD\nFN:Ann\nORG:Feed store\\\nEND:VCARD")

    assert office.contact("Ann").organization == "Feed store"
