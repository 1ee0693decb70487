"""Phone and email cells as offices fill them in. The expected values are model-labelled."""

import pytest
from django.core.exceptions import ValidationError

from directory.formats.addresses import read_phone
from directory.spreadsheets.columns.layout import Layout
from directory.spreadsheets.columns.subjects import SUBJECTS
from directory.spreadsheets.rows.emails import read_emails
from directory.spreadsheets.rows.points import read_points
from directory.spreadsheets.rows.records import Refusal

LAYOUT = Layout(SUBJECTS["contacts"], ["Phone"], {})
# The end of each number, with v if it is for calls only and s for texts only. ! is a warning.
CELLS = {
    "859-555-0138 mob": "38",
    "859-555-0140 home ph": "40v",
    "859-555-0142 cell, 859-555-0143 wk": "42 43v",
    "555-0144 mob": "!",
    "Cell 859-555-0101": "01",
    "C: 859.555.0101 H: 859.555.0102": "01 02v",
    "859-555-0101 - work; 859-555-0102 - mobile": "01v 02",
    "859-555-0101 W / 859-555-0102 C": "01v 02",
    "859-555-0101 ext. 12, cell 859-555-0102": "01x12 02",
    "Office: (859) 555-0101\nCell: (859) 555-0102\nFax: (859) 555-0103": "01v 02 !",
    "8595550101cell": "01",
    "859 555 0101 859 555 0102": "01 02",
    "859-555-0101 after 5pm": "01",
    "859-555-0101 M-F 8-5": "01",
    "859-555-0101/0102": "01 !",
    "555-0101 home 859-555-0102 cell": "02 !",
    "555-0101 Bob": "!",
    "555-0101 apt 123": "!",
    "#1 859-555-0101 #2 859-555-0102": "01 02",
    "+52 55 5555 0101 cel / 859-555-0102": "+525555550101 02",
    "44 207 946 0101": "!",
    "1-859-555-0101 TEXT ONLY": "01s",
    "859-555-0101 (no texts)": "01v",
    "859-555-01011 cell": "!",
    "(859)555-0101(H)(859)555-0102(C)": "01v 02",
    "859-555-0101 work x 12": "01x12",
    "859-555-0101 as of 3/4/2025": "01",
    "hm 859-555-0101 wk 859-555-0102 cell 859-555-0103": "01v 02v 03",
    "859-555-0101 (fax: 859-555-0102)": "01 !",
    "O: 859-555-0101 x5 F: 859-555-0102 M: 859-555-0103": "01x5 03 !",
    "859-555-0101 Halifax office": "01v",
    "859-555-0101 (F. Smith)": "01",
    "859-555-0101 8:00-4:30": "01",
    "859-555-0101 Rm 214": "01",
    "859-555-0101 x1234 or x1235": "01x1234 !",
    "859-555-CELL": "!",
    "41011 555-0101": "!",
    "859 cell 555-0101": "!",
    "+44 (0)20 7946 0101 ext 5": "+442079460101x5",
    "+44 20 7946 0101 859-555-0102": "+442079460101 02",
    "0044 20 7946 0101": "+442079460101",
    "８５９-５５５-０１０１ 携帯": "01",
    "Home\n859-555-0101\nCell\n859-555-0102": "01v 02",
    "8595550101.0; 8595550102.0": "01 02",
    "000-000-0000": "!",
    "859-555-0101 ann@example.org": "01 !",
    "859-555-0101 (voice) 859-555-0102 (TTY)": "01 !",
    "85955501 01": "01",
    "555-0101 (859)": "!",
    "85955501018595550102": "!",
    "8.59556E+09 cell": "!",
    "859-555-0101 disconnected": "01 !",
}


@pytest.mark.parametrize("cell", CELLS)
def test_every_whole_number_is_kept_and_none_is_made_up(cell):
    faults, found = [], {}
    for point in read_points(LAYOUT, [cell], faults):
        end = point.spelled.replace("+185955501", "").replace(" ", "")
        found[end] = "" if end in found or point.extension else point.channel[0]

    assert [end + only for end, only in found.items()] + ["!"] * bool(faults) == CELLS[cell].split()


def test_a_caller_that_collects_no_faults_is_refused_the_row():
    with pytest.raises(Refusal):
        read_points(LAYOUT, ["555-0101"])


@pytest.mark.parametrize("text", ["555-0144 mob", "859-555-HOME", "555-0144 apt 123"])
def test_no_form_takes_a_label_for_digits(text):
    with pytest.raises(ValidationError):
        read_phone(text)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("859-555-0101 mob", ("+18595550101", "")),
        ("859-555-0101 (ext. 12)", ("+18595550101", "12")),
        ("859-555-0101,,12", ("+18595550101", "12")),
        ("tel:+1-859-555-0101;ext=12", ("+18595550101", "12")),
        ("1-800-555-HELP", ("+18005554357", "")),
    ],
)
def test_words_beside_a_number(text, number):
    assert read_phone(text) == number


@pytest.mark.parametrize(
    ("text", "kept", "problems"),
    [
        ("ann@example.org (work) / home: a@example.org", ["ann", "a"], 0),
        ("ann@example.org, bo at example.org", ["ann"], 1),
        ("ann lee@example.org", [], 1),
        ("ann,lee@example.org", [], 1),
    ],
)
def test_whole_email_addresses_are_kept(text, kept, problems):
    found, said = read_emails(text)

    assert (found, len(said)) == ([f"{name}@example.org" for name in kept], problems)


def test_a_sentences_period_is_no_part_of_an_email_address():
    assert read_emails("ina@example.org.") == (["ina@example.org"], [])
