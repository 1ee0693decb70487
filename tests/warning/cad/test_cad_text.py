import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from warning.cad.amounts import raised_by
from warning.cad.mailboxes import fields_of
from warning.cad.models import Incident, Source
from warning.cad.parsing import LABELS, parse

PAGE = "CALL: FIRE\nADDR: 4 ELM ST\n"
PIECES = [f"{label}: " for labels in LABELS.values() for label in labels]
PIECES += [PAGE, "\n", "\t", " | ", ";", " ", "1,200", ".5", " gal", " hrs", "x" * 400]
TEXTS = st.lists(st.sampled_from(PIECES) | st.text(max_size=4), max_size=20).map("".join)


def test_a_narrative_is_kept_whole_and_so_are_lines_under_unknown_labels():
    fields = parse(f"{PAGE}HAZARD: chlorine\nINFO: Start time: noon. Second address: 9 Oak")
    assert fields["address"] == "4 ELM ST"
    assert fields["text"] == "HAZARD: chlorine Start time: noon. Second address: 9 Oak"


def test_words_are_not_an_incident_number():
    fields = parse(f"INCIDENT: Barn fire\n{PAGE}")
    assert ("number" in fields, fields["text"]) == (False, "Barn fire")


def test_a_separator_in_a_labeled_message_does_not_make_it_fit_the_pattern():
    assert parse(f"{PAGE}INFO: Drums; two", "{nature};{address}")["address"] == "4 ELM ST"


@settings(derandomize=True, deadline=None)
@given(TEXTS, TEXTS, st.sampled_from(["", "{nature};{address}", "{number} {nature};{address};{}"]))
def test_any_mail_becomes_an_incident_that_can_be_stored(subject, body, pattern):
    fields = fields_of(Source(mode="live", pattern=pattern), subject, body)
    assert fields.get("nature") or fields["text"]
    for name, value in fields.items():
        assert len(value) <= (Incident._meta.get_field(name).max_length or len(value))


@settings(derandomize=True, deadline=None)
@given(TEXTS, st.integers(0, 100))
def test_a_narrative_never_lowers_or_invents_an_amount(text, gallons):
    raised = raised_by(text, {"gallons": gallons})
    assert set(raised) <= {"gallons"} and all(more > gallons for more in raised.values())


@pytest.mark.parametrize(
    ("page", "number", "nature", "address"),
    [
        (
            "Call Type: FIRE\nAddress: 12 OAK ST\nNature of Call: smoke\nCFS Number: 412",
            "412",
            "FIRE",
            "12 OAK ST",
        ),
        (
            "INC# 26-00412 TYPE: HAZMAT LOC: 12 OAK ST XST: 1ST AVE UNITS: E1",
            "26-00412",
            "HAZMAT",
            "12 OAK ST",
        ),
        (
            "Station ID: 4 Run #: F260412 Problem: FIRE Address: 12 OAK ST Apt: 4",
            "F260412",
            "FIRE",
            "12 OAK ST",
        ),
        (
            "Caller Address: 9 ELM\nEvent Type: MVA\nLocation: 12 OAK ST\nEvent No.: E2604120",
            "E2604120",
            "MVA",
            "12 OAK ST",
        ),
        (
            "CallType:HAZMAT;Address:12 OAK ST;City:LUDLOW;CallID:260412;Units:E1",
            "260412",
            "HAZMAT",
            "12 OAK ST",
        ),
        ("NATURE=HAZMAT|ADDR=12 OAK ST|ID=E41|CASE=26-0412", "26-0412", "HAZMAT", "12 OAK ST"),
        (
            "Nature: FIRE\nHouse #: 12\nStreet: OAK ST\nMedic ID: M42\nInc: 26-0412",
            "26-0412",
            "FIRE",
            "12 OAK ST",
        ),
        (
            "ID: 4101\nCALL: FIRE\nADDR: 12 OAK ST\nINFO: smoke\nIncident #: 26-0412",
            "26-0412",
            "FIRE",
            "12 OAK ST",
        ),
        (
            "CALL: MEDICAL\nADDR: 12 OAK ST\nINFO: one down\nCALL: 1HZ01\nINFO: upgraded",
            None,
            "MEDICAL / 1HZ01",
            "12 OAK ST",
        ),
        (
            "Incident: TRAIN DERAILMENT\nLocation: 12 OAK ST\nRef: 9",
            None,
            "TRAIN DERAILMENT",
            "12 OAK ST",
        ),
        ("Call #: 412\nCall: 50001\nAddr: 12 OAK ST", "412", "50001", "12 OAK ST"),
        (
            "CALL: FIRE\nADDR: 12 OAK ST\nADDR: APT 4\nID: 26-0412 E41",
            "26-0412",
            "FIRE",
            "12 OAK ST",
        ),
        ("Nature: FIRE\nAddress: 12\nAddress: OAK ST\nUnit #: 12", None, "FIRE", "12 OAK ST"),
        (
            "CALL: FIRE ADDR: 12 OAK ST INFO: see incident #: 26-0001 from earlier",
            None,
            "FIRE",
            "12 OAK ST",
        ),
        (
            "CALL: FIRE ADDR: I-75 / KYLES LN LOCATION: 7 ELEVEN ID: 26-0412",
            "26-0412",
            "FIRE",
            "I-75 / KYLES LN",
        ),
        (
            "CALL: HAZMAT INCIDENT: 26-0412 ADDR: 12 OAK STREET CITY: LUDLOW",
            "26-0412",
            "HAZMAT",
            "12 OAK STREET",
        ),
        (
            "CALL: HAZMAT INCIDENT ADDRESS: 12 OAK STREET ID: 26-0412",
            "26-0412",
            "HAZMAT INCIDENT",
            "12 OAK STREET",
        ),
        (
            "ADDR: 12 OAK STREET ADDRESS: 12 OAK STREET CALL: FIRE ALARM ID: 26-0412",
            "26-0412",
            "FIRE ALARM",
            "12 OAK STREET",
        ),
        (
            "CALL: DISABLED VEHICLE ID: 26-0412 ADDR: 12 OAK ST",
            "26-0412",
            "DISABLED VEHICLE",
            "12 OAK ST",
        ),
    ],
)
def test_labels_are_read_split_repeated_and_run_together(page, number, nature, address):
    fields = parse(page)
    assert (fields.get("number"), fields["nature"], fields["address"]) == (number, nature, address)


SPLIT = "{nature} ;{address} ;{address} ;{number} ;{text} ;{address} ;{address} ;{}"


@pytest.mark.parametrize(
    ("page", "address", "text"),
    [
        ("FIRE ; 12 ; OAK ST ; 26-1 ; hot ; ; ; E1", "12 OAK ST", "hot"),
        ("FIRE ; 12\n; OAK\nST ; 26-1 ; hot;dry ; ; ; E1", "12 OAK ST", "hot;dry"),
        ("FIRE ; ; OAK ST ; 26-1 ; hot ; ELM ; AVE ; E1", "OAK ST & ELM AVE", "hot"),
        ("FIRE ; 12 ; OAK ST ; 26-1 ; hot ; ELM ; AVE ;", "12 OAK ST", "hot Cross street: ELM AVE"),
        ("FIRE ; 12 ; OAK ST ; 26-1 ; hot ; acid ; ; ; E1", "12 OAK ST", "hot ; acid ; ; ; E1"),
        ("FIRE ; 12 ; OAK ST ; 26-1 ; cut of", "12 OAK ST", "cut of"),
    ],
)
def test_a_pattern_joins_an_address_and_loses_none_of_the_narrative(page, address, text):
    assert parse(page, SPLIT) == {
        "nature": "FIRE",
        "number": "26-1",
        "address": address,
        "text": text,
    }
