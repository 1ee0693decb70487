"""How titles are read. The labels are model-labelled."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from directory.models import Contact
from directory.oncall.calendars.ics.reader import Wording
from directory.oncall.calendars.matching import Staff

NAMES = ["Ann Lee", "Bob Ray", "Cy Leavey", "Pat Holiday", "Joe Day", "José Peña", "Kit Van Buren"]

# What each title plainly means: a first name for the calendar's tier, with 1 for primary, 2 for
# backup, and - for away.
PLAIN = {
    "Ann-": """Ann Lee OFF | Ann Lee vacation | PTO Ann Lee | Ann Lee out of office | Ann Lee out
        | Ann Lee - vacation | Ann Lee OFF until Monday | Ann Lee off call | Ann Lee vac
        | Ann Lee annual leave | Away: Ann Lee | Ann Lee not available | Ann Lee out of town
        | Ann Lee - comp day | Ann Lee FMLA | Ann Lee jury duty | Ann Lee on holiday
        | Ann Lee - no call | Ann Lee funeral | Ann Lee vacation - need cover | Ann OOO
        | Ann Lee’s vacation | [PTO] A. Lee | Lee out 12/23-1/2 | Do not call Ann Lee
        | Ann needs off | Ann Lee out, no phone | Ann Lee unable to respond | Ann Lee overseas""",
    "José-": "José Peña de vacaciones | Jose Pena día libre | Peña no está disponible",
    "Pat-": "Pat Holiday on holiday | Pat Holiday vacation",
    "Joe-": "Joe Day off | Joe Day day off",
    "Ann- Bob-": "Ann & Bob out | Off: Ann, Bob | Ann & Bob both out",
    "Bob2": """Secondary: Bob Ray | Bob Ray back-up | 2nd call: Bob Ray | Bob Ray B/U
        | Bob Ray (2nd) | Second call Bob Ray | Bkup Bob Ray | Alternate: Bob Ray | Tier 2: Bob Ray
        | On call #2 Bob | 3rd call Ray | Respaldo: Bob Ray | Bob Ray backup for Ann Lee
        | On call (backup): Bob Ray | Backup: Bob Ray (call Bob) | Bob b/up | Bob 2nd string
        | Bob backp | Bob Ray secondry | Bob Ray - next up""",
    "Ann1 Bob2": """1st call Ann Lee / 2nd call Bob Ray | P: Ann / B: Bob | Ann (1st) Bob (2nd)
        | 1. Ann Lee 2. Bob Ray | Lee primary Ray backup | Primary/Backup: Lee/Ray
        | Primary - Ann, Secondary - Bob | Titular: Ann, suplente: Bob | 1) Ann 2) Bob
        | P: Ann B: Bob | A) Ann B) Bob""",
    "Ann Bob2": "Ann Lee, B/U Bob Ray | Ann Lee (backup Bob Ray) | Ann backed up by Bob",
    "Ann1": "1st call: Ann Lee",
    "Ann": """ON CALL - ann lee | Ann Lee 2nd shift | Holiday on call: Ann Lee
        | Off-hours duty: Ann Lee | Call-out officer Ann Lee | Ann Lee (hazmat pager)
        | Vacation coverage: Ann Lee | Shift 2: Ann Lee | Ann Lee 2nd-8th | Ann Lee March 2nd
        | Ann Lee - Christmas Eve | 📟 Ann Lee 7a-7p | River on call: Ann | Turno de noche: Ann
        | Ann back on call | Dir. Lee on duty | Ann on call, no backup | Ann's turn""",
    "Cy": "Cy Leavey | Leavey on call",
    "Pat": "Pat Holiday | Holiday on call: Pat Holiday",
    "Kit": "Van Buren on call",
    "Ann- Bob": """Ann Lee vacation / Bob Ray covering | Bob covering for Ann (vacation)
        | Ann off, Bob on | Ann off Bob on | OFF: Ann ON: Bob | Ann Lee (covered by Bob Ray)
        | Covering for Ann: Bob | Bob on call (Ann on vacation) | Bob cubre a Ann | Bob for Ann
        | Bob takes Ann's call""",
    "Ann- Bob- Cy": "Cy covering for Ann and Bob",
}
# Who is on call while a title waits for review. None of these takes anyone off call.
DOUBTFUL = {
    "Ann": """Ann Lee in Denver | Ann Lee 🌴 | Ann Lee? | Ann Lee on call (out of office)
        | Ann Lee vacation cancelled | Ann Lee (Zed on vacation) | Zed off, Ann Lee
        | Ann Lee (backup Zed) | Ann Lee 2nd Street | Ann Lee (off-site) | Ann Lee kick-off
        | Ann Lee / Bob Ray off | Ann resumes call | Mgr. Lee on call""",
    "Ann Bob": "Ann Lee or Bob Ray | Ann/Bob swap | Ann Lee (Bob Ray covering) | Ann Lee (Bob Ray)",
    "Ann1 Bob": "Lead: Ann, Support: Bob",
    "Bob": "Bob picks up for Ann",
    "Pat": "On call: Holiday",
    "": """Ann Lee dentist | Ann Lee - FEMA training | Ann Lee off at 3pm | Ann Lee vacaton
        | Ann Lee vacation request | Ann Lee out fishing on Tahoe | Zed Lee | Lee County fair
        | No Ann this week | Ann Lee on cruise | Ann Lee vacation, not checking messages
        | Ann bailed out | Z. Lee on call | Ann Smith on call | ann smith on call
        | Ann van Dyke on call""",
}


@pytest.fixture
def staff(agency):
    Contact.objects.bulk_create(Contact(agency=agency, name=name) for name in NAMES)
    return Staff(agency)


def read(staff, title):
    found = staff.match(Wording(title))
    marks = {None: "", "primary": "1", "backup": "2", "away": "-"}
    parts = [*found.people, *((contact, "away") for contact in found.away)]
    meaning = " ".join(sorted(who.name.split()[0] + marks[part] for who, part in parts))
    return meaning, found.plain


@pytest.mark.parametrize(("table", "plain"), [(PLAIN, True), (DOUBTFUL, False)])
def test_each_title_means_what_an_office_would_mean_by_it(staff, table, plain):
    right = {
        title.strip(): (meaning, plain)
        for meaning, titles in table.items()
        for title in titles.split("|")
    }
    assert {title: read(staff, title) for title in right} == right


def test_a_first_name_among_unknown_words_is_offered_for_review(staff):
    found = staff.match(Wording("Ann in Florida"))
    assert (found.people, [contact.name for contact in found.named]) == ([], ["Ann Lee"])
    assert "may mean Ann Lee" in found.problem


PIECES = "Ann Lee|Bob|Holiday|off|on|for|covering|covered by|backup|2nd|not|and|Zed|,|/|(|)|-|:|@"


@settings(deadline=None, max_examples=150, suppress_health_check=list(HealthCheck))
@given(pieces=st.lists(st.sampled_from(PIECES.split("|")), max_size=9))
def test_no_title_is_passed_over_in_silence(staff, pieces):
    found = staff.match(Wording(" ".join(pieces)))
    assert found.people or found.problem
    assert found.plain or not found.away
    if "Zed" in pieces:
        assert not found.plain
