import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from notifications.content.speech import farewell
from notifications.content.spoken import spoken
from warning.eas.audio.narration import for_speech
from warning.weather.alerts.readers import read_alerts

# Invented and model-labelled. Each line is "written => said"; "es: " marks Spanish.
CASES = (Path(__file__).parent / "cases/spoken.txt").read_text().splitlines()


def test_each_case_is_said_as_a_person_would_and_a_second_pass_changes_nothing():
    wrong = []
    for line in CASES:
        written, said = line.removeprefix("es: ").split(" => ")
        language = "es" if line.startswith("es: ") else "en"
        once = spoken(written, language)
        if {once.lower(), spoken(once, language).lower()} != {said.lower()}:
            wrong.append((written, once))
    assert len(CASES) > 150 and wrong == []


def test_capitals_are_lowered_and_initials_are_spelled():
    assert spoken("HYDROGEN CHLORIDE LEAK IN MCINTOSH. DO NOT GO OUT. KCHSEM IS AT THE EOC.") == (
        "hydrogen chloride leak in mcintosh. do not go out. K C H S E M is at the E O C."
    )


def test_what_was_already_spelled_stays_so():
    said = "Missing: W E R T, K S W B and K N E W. Text A C K 4 8 2 1."
    assert spoken(said) == said
    assert spoken("Call 8 0 0 5 5 5 0 1 0 0.") == "Call 8 0 0, 5 5 5, 0 1 0 0."


def test_a_bulletins_layout_becomes_pauses():
    bulletin = (
        "The office has issued a\n\n* Flood Warning for...\nOak County...\n\n* Until 800 PM\n\n&&"
    )
    assert (
        spoken(bulletin) == "The office has issued a Flood Warning for, Oak County. Until 8:00 PM."
    )


def test_another_language_gets_its_digits_and_no_english():
    assert spoken("Appelez le 911, 5 mi, Oak St", "fr-CA") == "Appelez le 9 1 1, 5 mi, Oak St"


def test_a_look_alike_letter_is_left_as_it_is():
    assert spoken("Wait 5 mın.") == "Wait 5 mın."


def test_calls_and_eas_narration_are_both_rewritten():
    assert "Llame al 9 1 1, a 2 millas" in str(farewell("Llame al 911, a 2 mi", "es-MX"))
    assert (
        for_speech("Leave Elm St [[now]] by I-75.") == "Leave Elm Street ((now)) by Interstate 75."
    )


PIECES = "St Dr. Ct N SE I- KY 0 1/2 911 0245 5:30 PM CST ft in. ' \" ° - . "
PIECES += "... / ( ) Sat Mar A \n \U000f0000 ٣ ſt İn K"


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([*PIECES.split(" "), *" " * 20])), st.sampled_from(["en", "es"]))
def test_no_jumble_fails_a_call_or_loses_the_words_around_it(pieces, language):
    said = spoken(f"Evacuate {''.join(pieces)} immediately", language)
    assert said.startswith("Evacuate") and said.endswith("immediately")


@pytest.mark.slow
def test_real_alerts_keep_every_word_and_leave_no_short_form(shared):
    paths = [*shared.glob("samples/alerts/*.json"), *shared.glob("samples/alerts/*.xml")]
    infos = [info for p in paths for one in read_alerts(p.read_bytes()) for info in one.infos]
    texts = {text for i in infos for text in (i.headline, i.description, i.instruction) if text}
    assert len(texts) > 80
    for text in texts:
        said = spoken(text)
        kept = set(re.findall(r"[a-z]+", said.lower()))
        words = set(re.findall(r"\b[a-z]{5,}\b", " ".join(text.split()[1:]).lower()))
        assert words - kept <= {"https"}
        assert not re.search(r"\b(mph|NWS|[ECMP][SD]T|\d{3,4} [AP]M|I-\d+)\b|\.\.\.", said)
