"""Natures in words. `natures.tsv` is invented and model-labelled."""

import re
from importlib import import_module
from pathlib import Path

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError

from directory.plans.load import load_plan
from directory.plans.models import Memory
from warning.cad import reporting
from warning.cad.facilities import facility_named
from warning.cad.facts import situation_for
from warning.cad.models import Incident, Layout, Synonym
from warning.cad.natures import situation_of
from warning.cad.words import vocabulary as module
from warning.cad.words.phrases import Words, terms_in
from warning.cad.words.vocabulary import vocabulary
from warning.procedures.models import Duty, Situation, Step

pytestmark = pytest.mark.outbox_only
ROWS = (Path(__file__).parent / "natures.tsv").read_text().splitlines()


def pages(agency, fields):
    """A rehearsal is slow, so it is kept for a facility, where the plan's conditions decide."""
    incident = Incident(agency=agency, **fields)
    if facility_named(incident):
        return any(step["applies"] for step in reporting.rehearse(agency, fields))
    situation = situation_of(incident)
    return situation is not None and situation.response != "other"


@pytest.mark.slow
def test_what_the_plan_lists_pages_in_words_and_routine_calls_do_not(kenton):
    wrong = []
    for row in ROWS:
        label, nature, text, address = [*row.split("\t"), "", ""][:4]
        fields = {"mode": "live", "nature": nature, "text": text, "address": address or "12 ELM ST"}
        if pages(kenton.agency, fields) != (label == "page"):
            wrong.append(row)
    assert wrong == []


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("no hazmat", False),
        ("No signs of any haz-mat", False),
        ("no fire, smoke or hazmat", False),
        ("hazmat team is not needed", False),
        ("Hazmat: N Injuries: Y", False),
        ("w/o hazmat", False),
        ("no injuries hazmat requested", True),
        ("no injuries, hazmat", True),
        ("MVA NO INJ/HAZMAT", True),
        ("Injuries: no Hazmat: yes", True),
        ("Hazmat: no one is hurt", True),
        ("not sure if fire or hazmat", True),
        ("hazmat not ruled out", True),
        ("no hazmat team available", True),
        ("no hazmat at first. Now hazmat", True),
        ("not a drill, hazmat", True),
    ],
)
def test_only_a_plain_denial_denies(text, said):
    assert Words(text).say("{hazmat}") == said


def test_the_vocabulary_is_well_formed():
    words = vocabulary()
    listed = [phrase for phrases in words.terms.values() for phrase in phrases] + words.ignored
    used = [
        p for one in words.topics for p in one.situations + one.anywhere + one.natures + one.unless
    ]
    assert set().union(*map(terms_in, listed + used)) <= set(words.terms)
    assert [phrase for phrase in listed if re.search("[+~@!]", phrase)] == []
    # YAML would take the rest of such a line for a comment.
    text = Path(module.__file__).with_suffix(".yaml").read_text()
    assert re.findall(r'^ +[a-z ]+: [^">\n]* #.*', text, re.M) == []


def test_words_never_sound_a_siren(kenton):
    kenton.report(nature="TORNADO ON THE GROUND", text="Credible source, an officer")
    assert kenton.sent(kind="page").count() == 1
    step = Step.objects.get(name="Ask the closest units to confirm")
    step.action, step.params = "siren", {}
    step.save()
    kenton.report(nature="FUNNEL CLOUD")
    assert not Duty.objects.filter(action="siren").exists()


def test_any_agencys_situation_takes_the_general_words_and_its_own(agency, other_agency):
    wreck = Situation.objects.create(agency=agency, slug="a", name="Railroad accident")
    Synonym.objects.create(agency=agency, words="hump yard + {fire}", situation=wreck)
    for nature in ("DERAILMENT", "Smoke at the hump yard"):
        assert [situation_for(one, nature) for one in (agency, other_agency)] == [wreck, None]
    assert situation_for(agency, "NO SMOKE AT THE HUMP YARD") is None


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"words": "fire"}, "Choose one of"),
        ({"words": "*", "routine": True}, "Give a word"),
        ({"words": "{fires}", "routine": True}, "no list “fires”"),
        ({"words": "a + b", "routine": True}, "Routine words"),
    ],
)
def test_a_synonym_that_could_not_work_is_refused(fields, error):
    with pytest.raises(ValidationError, match=error):
        Synonym(**fields).clean()


@pytest.mark.slow
def test_a_plan_that_was_loaded_earlier_gains_its_synonyms_and_layout(kenton):
    every = set(Synonym.objects.exclude(situation__slug="signal-500").values_list("words"))
    Synonym.objects.all().delete()
    Layout.objects.all().delete()
    memory = Memory.objects.get()
    del memory.rows["synonyms.yaml"], memory.rows["cad-layouts.yaml"]
    memory.save()
    Situation.objects.filter(slug="signal-500").delete()
    Situation.objects.filter(slug="command-100").update(slug="renamed")
    assert kenton.dispatch("TRAIN DERAILMENT", at="Main St")

    import_module("warning.cad.migrations.0003_shipped_synonyms_and_layouts").fill(apps, None)

    assert kenton.dispatch("NEED CMD 100", at="Main St")
    for _ in range(2):
        assert (set(Synonym.objects.values_list("words")), Layout.objects.count()) == (every, 1)
        load_plan("kenton")
