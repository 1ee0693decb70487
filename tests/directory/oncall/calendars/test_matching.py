import pytest

from directory.oncall.calendars.ics.reader import Wording
from directory.oncall.calendars.matching import Staff
from tests.support.factories import make_contact

ANN, BOB, CY = "Ann Lee", "Bob O'Neil", "Cy Núñez"


@pytest.fixture
def match(agency, other_agency, ann, bob, cy):
    make_contact(agency, "Mary Ann Lee")
    make_contact(agency, "Duty officer")
    make_contact(agency, "Sam Park", email="sam.1@example.org")
    make_contact(agency, "Sam Park", email="sam.2@example.org")
    make_contact(agency, "Gil Gone", active=False)
    make_contact(agency, "Rae Resident", kind="resident")
    make_contact(other_agency, "Hal Hill")

    def run(*wording):
        found = Staff(agency).match(Wording(*wording))
        return {contact.name: tier for contact, tier in found.people}, found.problem

    return run


@pytest.mark.parametrize(
    ("title", "people"),
    [
        ("ON CALL - ANN LEE (week 9)", {ANN: None}),
        ("Ann Lee’s shift", {ANN: None}),
        ("Night shift for Ann Lee", {ANN: None}),
        ("Ann Lee, backup", {ANN: "backup"}),
        ("Lee, Ann", {ANN: None}),
        ("on call: ANN@example.org.", {ANN: None}),
        ("Ann Lee <ann@example.org>", {ANN: None}),
        ("Duty officer: Ann Lee", {ANN: None}),
        ("Duty officer", {"Duty officer": None}),
        ("Ann Lee / Duty officer (backup)", {ANN: None, "Duty officer": "backup"}),
        ("Mary Ann Lee", {"Mary Ann Lee": None}),
        ("bob o’neil back-up", {BOB: "backup"}),
        ("cy nunez", {CY: None}),
        ("On call: Bob", {BOB: None}),
        ("Sam Park (sam.2@example.org)", {"Sam Park": None}),
        ("Ann Lee & Cy Nunez", {ANN: None, CY: None}),
        ("Backup: Ann Lee and Cy Nunez", {ANN: "backup", CY: "backup"}),
        ("Ann Lee / Cy Nunez (backup)", {ANN: None, CY: "backup"}),
        ("Primary Ann Lee Backup Cy Nunez", {ANN: "primary", CY: "backup"}),
        ("Cy Nunez covering for Ann Lee (vacation)", {CY: None}),
    ],
)
def test_a_title_names_people_whatever_surrounds_them(match, title, people):
    assert match(title) == (people, "")


@pytest.mark.parametrize(
    ("title", "reason"),
    [
        ("Joann Leeds", "No member of staff"),
        ("Ann Smith", "No member of staff"),
        ("joann@example.org", "No member of staff"),
        ("Rae Resident", "No member of staff"),
        ("Hal Hill", "No member of staff"),
        ("", "No member of staff"),
        ("Sam Park", "could be Sam Park or Sam Park"),
        ("On call: Lee", "could be Ann Lee or Mary Ann Lee"),
        ("Gil Gone", "inactive"),
        ("Ann Lee - vacation", "absence"),
        ("Zed covering for Ann Lee", "who is away"),
        ("Zed for Ann Lee", "who is away"),
    ],
)
def test_what_is_doubtful_is_reported_and_not_guessed(match, title, reason):
    people, problem = match(title)
    assert not people
    assert reason in problem


@pytest.mark.parametrize(
    "title",
    [
        "Primary: Ann Lee, backup: Zed Unknown",
        "Ann Lee, backup: Zed Unknown",
        "Ann Lee and Zed Unknown",
    ],
)
def test_half_a_match_is_used_and_reported(match, title):
    people, problem = match(title)
    assert list(people) == [ANN]
    assert people[ANN] != "backup"
    assert "member of staff" in problem


def test_a_guest_or_the_notes_name_the_person_when_the_title_does_not(match):
    assert match("EM duty", "", ("mailto:ann@example.org",)) == ({ANN: None}, "")
    assert match("On call", "This week: Cy Núñez") == ({CY: None}, "")
    assert match("Zed Unknown", "Ask Cy Núñez for the keys")[0] == {}
    assert match("Meeting", "", ("mailto:ann@example.org", "mailto:sam.1@example.org"))[0] == {}


def test_the_guest_of_a_vacation_is_neither_put_on_call_nor_taken_off(agency, ann):
    found = Staff(agency).match(Wording("Vacation", "", ("mailto:ann@example.org",)))
    assert (found.people, found.away, found.plain) == ([], [], False)
