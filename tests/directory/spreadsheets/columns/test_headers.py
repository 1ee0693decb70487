"""Other products' exports, and columns mapped by hand."""

import pytest
from django.core.exceptions import ValidationError


def test_everbridge(office):
    outcome = office.imports(
        "First Name,Middle Initial,Last Name,Suffix,External ID,Country,Business Name,Record Type,"
        "Groups,Location 1,Street Address 1,Apt/Suite/Unit 1,City 1,Latitude 1,Longitude 1,"
        "Location 2,Street Address 2,City 2,Extension Phone 1,Extension 1,"
        "Extension Phone Country 1,Phone 1,Phone Country 1,Email Address 1,SMS 1,SMS 1 Country,"
        "FAX 1,Numeric Pager,END\n"
        "Ann,B,Ray,Jr,e7,US,Water works,Employee,Fire|EMS,Home,12 Oak St,Apt 2,Elkton,39.08,-84.51,"
        "Work,1 Main St,Elkton,8595550100,12,US,020 7946 0101,GB,ann@example.org,8595550101,US,"
        "8595550198,8595550199,END"
    )

    ann = office.contact("Ann B Ray Jr")
    assert (ann.external_id, ann.organization) == ("e7", "Water works")
    assert office.points(ann.name) == [
        *("voice +18595550100 x12", "sms +442079460101", "voice +442079460101"),
        *("email ann@example.org", "sms +18595550101"),
    ]
    assert office.groups(ann.name) == ["ems", "fire"]
    assert office.locations(ann.name) == [
        ("12 Oak St Apt 2", 39.08, -84.51),
        ("1 Main St", None, None),
    ]
    assert "not imported: Country, Record Type, FAX 1, Numeric Pager, END." in outcome.notes


def test_rave(office):
    office.imports(
        "Role,Mobile Phone 1,Unique Loader ID,First Name,Last Name,Registration Email Address\n"
        "User,8595550101,r1,Ann,Ray,Ann@Example.org"
    )

    ann = office.contact("Ann Ray")
    assert (ann.external_id, ann.title) == ("r1", "")
    assert office.points("Ann Ray")[1:] == ["voice +18595550101", "email ann@example.org"]


@pytest.mark.parametrize(
    "names", ["First Name,Last Name,Labels", "Given Name,Family Name,Group Membership"]
)
def test_google(office, names):
    office.imports(
        f"{names},E-mail 1 - Label,E-mail 1 - Value,Phone 1 - Label,Phone 1 - Value,"
        "Phone 2 - Type,Phone 2 - Value,Phone 3 - Label,Phone 3 - Value,Address 1 - Label,"
        "Address 1 - Formatted,Address 1 - Street,Address 1 - City\n"
        "Ann,Ray,Fire ::: * myContacts,* Home,a@example.org ::: b@example.org,Work,859-555-0100,"
        'Mobile,859-555-0101,Work Fax,859-555-0199,Home,"12 Oak St\nElkton",'
        "12 Oak St ::: 3 Elm St,Elkton ::: Elkton"
    )

    assert office.points("Ann Ray") == [
        *("email a@example.org", "email b@example.org", "voice +18595550100"),
        *("sms +18595550101", "voice +18595550101"),
    ]
    assert office.groups("Ann Ray") == ["fire"]
    assert [street for street, *_ in office.locations("Ann Ray")] == ["12 Oak St", "3 Elm St"]


def test_outlook(office):
    office.imports(
        "Title,First Name,Last Name,Company,Job Title,E-mail 2 Address,E-mail Display Name,"
        "Home Phone,Business Phone 2,Mobile Phone,Pager,Business Fax,Assistant's Phone,"
        "Business Street,Business City,Home Street,Home Street 2,Home City\n"
        "Dr.,Ann,Ray,Clinic,Chief,ann@example.org,Ann,8595550102,859-555-0100 ext. 4,8595550101,"
        "8595550197,8595550198,8595550199,,,12 Oak St,Apt 2,Elkton\n"
        ",,,Feed store,,,,,8595550110,,,,,1 Main St,Elkton,,,"
    )

    assert office.contact("Ann Ray").title == "Chief"
    assert office.points("Ann Ray") == [
        *("email ann@example.org", "voice +18595550102", "voice +18595550100 x4"),
        *("sms +18595550101", "voice +18595550101"),
    ]
    assert office.locations("Ann Ray") == [("12 Oak St Apt 2", None, None)]
    assert office.contact("Feed store").locations.get().label == "Business"


def test_two_numbers_in_one_cell_are_both_kept(office):
    office.imports('name,landline\nAnn,"859-555-0101, 859-555-0102 / 859-555-0103"')

    assert office.points("Ann") == [f"voice +1859555010{n}" for n in (1, 2, 3)]


def test_unknown_headers_are_mapped_by_hand(office):
    file = "Our list\nWho,Ring,Phone\nAnn,8595550101,4411"

    office.imports(file, columns={"who": "name", "Ring": "voice", "Phone": "ignore"})

    assert office.points("Ann") == ["voice +18595550101"]
    with pytest.raises(ValidationError, match="no column “Whom”"):
        office.imports(file, columns={"Whom": "name"})
    with pytest.raises(ValidationError, match="cannot be read as “shoe”"):
        office.imports(file, columns={"Who": "shoe"})


CARDS = """BEGIN:VCARD
VERSION:3.0
FN:Ann Ray
ORG:Ray\\, Inc.;Sales
item1.TEL;TYPE=WORK,VOICE:(859) 555-0100
TEL;type=CELL;type=pref:859-555-0101
TEL;TYPE=WORK,FAX:859-555-0199
EMAIL:ann@exam
 ple.org
ADR;TYPE=HOME:;;12 Oak St;Elkton;KY;42220;USA
GEO:39.08;-84.51
CATEGORIES:Fire,EMS
END:VCARD
BEGIN:VCARD
VERSION:2.1
N;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:Pe=C3=B1a;Jos=
=C3=A9
TEL;HOME:8595550102
END:VCARD
BEGIN:VCARD
VERSION:4.0
FN:Desk
TEL;VALUE=uri;TYPE="work,voice":tel:+1-859-555-0103;ext=7
END:VCARD
BEGIN:VCARD
FN:Short
TEL:555-0104
END:VCARD
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_vcards_of_every_version(office, encoding):
    outcome = office.imports(CARDS.replace("\n", "\r\n").encode(encoding))

    assert office.points("Ann Ray") == [
        *("sms +18595550101", "voice +18595550101", "voice +18595550100"),
        "email ann@example.org",
    ]
    assert office.contact("Ann Ray").organization == "Ray, Inc."
    assert office.locations("Ann Ray") == [("12 Oak St", 39.08, -84.51)]
    assert office.groups("Ann Ray") == ["ems", "fire"]
    assert office.points("José Peña") == ["voice +18595550102"]
    assert office.points("Desk") == ["voice +18595550103 x7"]
    assert (office.points("Short"), outcome.warnings) == ([], "“555-0104” has no area code.")


def test_a_card_erases_nothing_that_it_does_not_mention(office):
    office.imports("name,title,mobile,email,address\nAnn,Chief,8595550101,a@example.org,12 Oak St")

    outcome = office.imports("BEGIN:VCARD\nFN:Ann\nTEL;CELL:8595550101\nEND:VCARD")

    assert outcome.counts == {"unchanged": 1}
