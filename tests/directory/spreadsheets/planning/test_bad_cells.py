"""A bad cell costs only itself, is quoted, and erases nothing."""

import pytest

from directory.models import Contact
from directory.sites.models import Facility
from tests.support.factories import make_contact

# Each column's good value, and a bad one.
COLUMNS = {
    "contacts": {
        "Employee ID": ("7", "1.23457E+17"),
        "Name": ("Ann Lee", "#REF!"),
        "Cell": ("859-555-0101", "see Bob"),
        "Home phone": ("859-555-0102", "555-0102"),
        "Work phone": ("859-555-0103", "########"),
        "Ext": ("12", "front desk"),
        "Email": ("ann@example.org", "ann at example.org"),
        "Title": ("Chief", "Caf\ufffd"),
        "Kind": ("staff", "boss"),
        "Language": ("es", "Klingon!"),
        "Active": ("no", "maybe"),
        "Notes": ("Gate code 4", "#N/A"),
        "Groups": ("Fire; EMS", "???"),
        "Address": ("1 Oak St", "#VALUE!"),
        "Apt": ("Apt 2", "Err:502"),
        "City": ("Elkton", "#N/A"),
        "Zip": ("42220", "somewhere near the old mill"),
        "Lat": ("39.08", "north"),
        "Lon": ("-84.51", "84.51"),
        "Opted out": ("sms", "asked"),
    },
    "facilities": {
        "Slug": ("mill", "#N/A"),
        "Facility": ("Mill", "#N/A"),
        "EHS": ("yes", "some"),
        "Phone": ("859-555-0101", "555-0101 desk"),
        "Address": ("1 Oak St", "#REF!"),
        "GPS": ("39.08, -84.51", "by the old creek"),
    },
    "stations": {
        "Call sign": ("WAAA", "WAAA"),
        "Band": ("AM", "Shortwave"),
        "EAS": ("LP-1", "top"),
        "Monitors": ("WAAA", "WZZZ"),
    },
}
CASES = [(s, c) for s, row in COLUMNS.items() for c, (good, bad) in row.items() if good != bad]


def file(subject, bad=""):
    cells = (values[name == bad] for name, values in COLUMNS[subject].items())
    return "\t".join(COLUMNS[subject]) + "\n" + "\t".join(cells)


@pytest.mark.parametrize(("subject", "column"), CASES)
def test_a_bad_cell_of_any_column(office, elsewhere, subject, column):
    office.imports(file(subject), subject=subject)
    before = office.export(subject)

    again = office.imports(
        file(subject, column), subject=subject, replace_groups=True, kind="partner"
    )
    new = elsewhere.imports(file(subject, column), subject=subject)

    assert (again.counts, office.export(subject)) == ({"unchanged": 1}, before)
    [line] = again.lines
    assert (line.action, line.column) == ("warning", column)
    assert COLUMNS[subject][column][1] in line.detail
    assert new.counts == ({"refused": 1} if column in ("Name", "Facility") else {"added": 1})


def test_the_good_cells_beside_it_still_change_things(office):
    header = "Name,Cell,Home phone,Email,Title\n"
    office.imports(header + "Ann,8595550101,8595550102,a@example.org,Chief")

    office.imports(header + "Ann,8595550109,555-0102,a@example.org,")

    assert office.points("Ann") == [
        *("sms +18595550109", "voice +18595550109", "voice +18595550102", "email a@example.org")
    ]
    assert office.contact("Ann").title == ""


def test_a_row_known_only_by_its_name_erases_nothing(office, agency):
    make_contact(agency, "Jo", title="Chief", sms="+18595550101", email="jo@example.org")

    assert office.imports("Name,Cell,Email,Title\nJo,555-0150,,").counts == {"unchanged": 1}


def test_a_cut_character_does_not_make_a_second_person(office):
    data = "Name,Cell\nRené Peña,8595550101\nZoë,8595550102\n".encode()
    office.imports(data)

    outcome = office.imports(data.replace(b"\xc3\xab", b"\xc3"))

    assert outcome.counts == {"unchanged": 2}
    assert "damaged character" in outcome.warnings


@pytest.mark.parametrize(
    ("data", "said"),
    [
        ('Name,Cell\n"Ann,8595550101\n"Bo",8595550102', 'row 2, “"Ann”'),
        ('Name,Cell,Notes\n"Ann","8595550101","6" pipe"\nBo,8595550102,', "row 2, “6 pipe"),
        ("Name,Cell,\nAnn,8595550101,call first\nBo,8595550102,", "row 2, “call first”"),
    ],
)
def test_a_stray_mark_or_cell_is_left_out_and_noted(office, data, said):
    assert said in office.imports(data).notes
    assert [len(office.points(name)) for name in ("Ann", "Bo")] == [2, 2]


def with_id(key):
    return f"Employee ID\tName\tCell\n{key}\tGil\t8595550145"


@pytest.mark.parametrize("other", ["1001.0", "1001.00", "1001,0", "1,001", "1.001E+03"])
def test_an_id_is_one_person_however_a_spreadsheet_shows_it(office, elsewhere, other):
    office.imports(with_id(other))
    make_contact(elsewhere.agency, "Gil Lund", external_id=other)

    assert office.imports(with_id("1001")).counts == {"unchanged": 1}
    assert office.imports(with_id(other)).counts == {"unchanged": 1}
    assert elsewhere.imports(with_id("1001")).counts == {"changed": 1}
    assert elsewhere.imports(with_id("1001.0")).counts == {"unchanged": 1}
    assert office.contact("Gil").external_id == "1001"


@pytest.mark.parametrize("pair", [("3.1", "3.10"), ("012", "12"), ("2", "2.000"), ("A1", "A1.0")])
def test_ids_that_differ_stay_two(office, pair):
    assert [office.imports(with_id(key)).counts for key in pair] == [{"added": 1}] * 2


def test_somebody_stored_under_both_is_pointed_out_and_exports_whole(office, elsewhere):
    for key in ("1001.0", "1001"):
        make_contact(office.agency, "Gil", sms="+18595550101", external_id=key)

    assert "both stored" in office.imports(with_id("1001")).warnings
    assert (
        Contact.objects.get(points__address="+18595550145", points__channel="sms").external_id
        == "1001"
    )
    assert office.imports(office.export()).counts == {"unchanged": 2}
    assert elsewhere.imports(office.export()).counts == {"added": 2}


@pytest.mark.parametrize("stored", ["1001", "10010"])
def test_a_facility_is_found_by_such_an_id_too(office, stored):
    for slug in (stored, "1001.0", "1001"):
        office.imports(f"Slug,Facility\n{slug},Mill", subject="facilities")

    assert Facility.objects.get().slug == stored
