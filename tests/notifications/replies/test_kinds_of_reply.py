"""Tables of invented, model-labelled replies. The `-odd` ones are larger, and less usual."""

import csv
from collections import Counter
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from notifications.replies.reading import as_from_the_public, read

YES = ("acknowledged", "responding", "monitoring")
AS_STAFF = dict.fromkeys(YES, "take") | {"declined": "pass"}
AS_RESIDENT = dict.fromkeys((*YES, "safe"), "confirm") | dict.fromkeys(("plea", "worrying"), "help")
AS_RESIDENT |= {"question": "question", "opt-out": "stop"}


def table(name):
    with (Path(__file__).parent / "cases" / f"{name}.tsv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [(row["reply"].replace("{code}", "4821"), row["label"]) for row in rows]


def from_staff(text):
    reading = read(text, "Pat Quill", "Hazmat spill, I-75 at Kyles Lane")
    reading = reading.to_a_page or reading
    for_another_page = reading.names_a_page and "4821" not in reading.numbers
    return "unsure" if for_another_page else AS_STAFF.get(reading.meaning, "unsure")


def from_resident(text):
    return AS_RESIDENT.get(as_from_the_public(read(text)), "other")


@pytest.mark.parametrize(("name", "reader"), [("staff", from_staff), ("resident", from_resident)])
def test_ordinary_replies_are_all_read_as_meant(name, reader):
    assert {text: reader(text) for text, label in table(name) if reader(text) != label} == {}


@pytest.mark.slow
def test_no_odd_reply_takes_a_page_falsely_and_most_yeses_take_it():
    read_as = [(text, label, from_staff(text)) for text, label in table("staff-odd")]
    counts = Counter(row[1:] for row in read_as)

    assert [text for text, label, got in read_as if got == "take" and label != "take"] == []
    assert counts["take", "take"] > 4 * (counts["take", "unsure"] + counts["take", "pass"])
    assert counts["pass", "pass"] > 5 * counts["pass", "unsure"]


@pytest.mark.slow
def test_no_odd_plea_is_missed_and_nobody_is_opted_out_or_confirmed_by_mistake():
    read_as = [(text, label, from_resident(text)) for text, label in table("resident-odd")]

    assert [text for text, label, got in read_as if label == "help" != got] == []
    assert [
        text for text, label, got in read_as if got in ("stop", "confirm") and got != label
    ] == []


def test_nothing_that_only_looks_like_a_yes_takes_a_page():
    traps = [text for text, label in table("staff-traps") if label != "take"]
    assert [text for text in traps if from_staff(text) == "take"] == []


seeded = settings(derandomize=True, deadline=None, max_examples=100)
yeses, passes = (
    st.sampled_from([text for text, label in table("staff") if label == wanted])
    for wanted in ("take", "pass")
)
pleas, confirmations = (
    st.sampled_from([text for text, label in table("resident") if label == wanted])
    for wanted in ("help", "confirm")
)


@seeded
@given(yeses, st.sampled_from(["zebra crossing", "qwfp", "after the wedding", "for Tuesday"]))
def test_a_yes_with_words_that_we_do_not_know_takes_nothing(yes, more):
    assert from_staff(f"{yes}. {more}") != "take"


@seeded
@given(yeses, passes)
def test_a_yes_and_then_a_hand_off_takes_nothing(yes, no):
    assert from_staff(f"{yes}. {no}") != "take"


@seeded
@given(confirmations, pleas, st.sampled_from([". ", ", ", " ", " but "]))
def test_no_confirmation_hides_a_plea(fine, plea, joint):
    assert from_resident(f"{fine}{joint}{plea}") == "help"


@pytest.mark.parametrize(
    ("text", "eta"),
    [
        ("Got it, eta 20", "02:50"),
        ("15 min out", "02:45"),
        ("omw be there in 10-15 minutes", "02:45"),
        ("En route eta 0245", "02:45"),
        ("ETA 3:15", "03:15"),
        ("responding, there in half an hour", "03:00"),
        ("eta 1 hr 15", "03:45"),
        ("Entendido, llego en 15 minutos", "02:45"),
        ("1206 responding from Independence eta 15", "02:45"),
        ("1201 10-76", None),
        ("leaving in 5", None),
        ("about 3 miles out", None),
        ("En route, not sure on ETA", None),
    ],
)
def test_the_eta_is_kept(text, eta):
    reading, now = read(text), datetime(2027, 3, 1, 2, 30, tzinfo=ZoneInfo("America/New_York"))

    assert reading.meaning in YES
    assert (reading.eta and f"{reading.eta.at(now):%H:%M}") == eta
