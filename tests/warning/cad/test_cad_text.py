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
