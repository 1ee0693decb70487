"""Which of the plan's situations an incident is: by code, by name, or by its words."""

import re
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import Any

from directory.models import Agency
from warning.cad.amounts import stated_in
from warning.cad.models import Incident, Synonym, nature_key
from warning.cad.words.phrases import Words, plain
from warning.cad.words.vocabulary import Topic, vocabulary
from warning.procedures.facts.conditions import facts_named, unmet
from warning.procedures.models import Situation, Step
from warning.procedures.models.procedures import Authority

_URGENCY = {"dispatch": 3, "notify": 2, "other": 1}
_PUBLIC_ACTIONS = ("siren", "callout", "relay")


def urgency(situation: Situation | None, facts: dict[str, Any]) -> int:
    """Zero if its conditions are not met."""
    return _URGENCY[situation.response] if situation and not unmet(situation.when, facts) else 0


def _named_by(agency: Agency, nature: str) -> list[Situation]:
    """By code, wherever CAD puts that in the nature, by name, or as an admin has mapped it."""
    codes, key = re.findall(r"\w+", nature.upper()), nature_key(nature)
    whole = Synonym.objects.filter(agency=agency, scope=Synonym.Scope.WHOLE)
    mapped = {one.situation_id for one in whole if one.is_nature(nature)}
    found = [
        situation
        for situation in Situation.objects.filter(agency=agency)
        if situation.pk in mapped
        or (key and nature_key(situation.name) == key)
        or (situation.code and any(fnmatchcase(code, situation.code.upper()) for code in codes))
    ]
    # Of two codes, one that always pages goes before one that may not.
    return sorted(found, key=lambda situation: bool(situation.when))


def situation_of(incident: Incident) -> Situation | None:
    """What the nature names, if that applies; otherwise the most urgent that the words describe."""
    named = _named_by(incident.agency, incident.nature)
    if applies := [one for one in named if urgency(one, incident.facts)]:
        return applies[0]
    described = sorted(
        _described(incident), key=lambda found: (-urgency(found[0], incident.facts), found[1:])
    )
    return next(iter([found[0] for found in described] + named), None)


def topic_of(situation: Situation) -> Topic | None:
    return _topic_named(f"{situation.name}. {situation.slug}")


@lru_cache(maxsize=1024)
def _topic_named(name: str) -> Topic | None:
    words = Words(name)
    return next((one for one in vocabulary().topics if words.say_any(one.situations)), None)


def open_to_general_words(agency: Agency) -> list[Situation]:
    """A guess from words may page an official. It must never warn the public."""
    steps = Step.objects.filter(
        procedure__agency=agency,
        procedure__trigger="incident",
        action__in=_PUBLIC_ACTIONS,
        authority=Authority.AUTOMATIC,
    ).select_related("procedure")
    public = [
        when
        for step in steps
        for when in (step.procedure.when, step.when)
        if "situation" in facts_named(when)
    ]
    return [
        situation
        for situation in Situation.objects.filter(agency=agency).exclude(response="other")
        if all(unmet(when, {"situation": situation.slug}) for when in public)
    ]


def _described(incident: Incident) -> list[tuple[Situation, bool, int]]:
    """Each situation described, whether that took the narrative, and how general its words are."""
    own = list(Synonym.objects.filter(agency=incident.agency).select_related("situation"))
    where, whole = f"{incident.place}. {incident.address}", f"{incident.nature}. {incident.text}"
    routine = any(one.routine and one.is_nature(incident.nature) for one in own)
    ignored = vocabulary().ignored + [one.words for one in own if one.ignored]
    nature = Words("" if routine else incident.nature, where, ignored)
    page = Words(incident.text if routine else whole, where, ignored)

    found = []
    # An agency's own words are found even within those that are passed over.
    scopes = {"nature": Words(incident.nature, where), "anywhere": Words(whole, where)}
    for one in own:
        if one.situation and one.scope in scopes and scopes[one.scope].say(one.words):
            found.append((one.situation, not scopes["nature"].say(one.words), 0))
    for situation in open_to_general_words(incident.agency):
        topic = topic_of(situation) or Topic("", [], [], [], [], 0)
        usual = nature.say_any(topic.natures) and not page.say_any(topic.unless)
        if usual or nature.say_any([*topic.anywhere, _name_of(situation)]):
            found.append((situation, False, topic.position))
        elif page.say_any(topic.anywhere):
            found.append((situation, True, topic.position))
    return [one for one in found if urgency(one[0], _answers(one[0], page) | incident.facts)]


def _name_of(situation: Situation) -> str:
    return " ".join(re.findall(r"\w+", plain(situation.name))).removesuffix(" requested")


def _answers(situation: Situation, page: Words) -> dict[str, Any]:
    """What the page plainly says to the situation's questions. It is never stored."""
    answers: dict[str, Any] = {
        fact: answer
        for fact, phrases in vocabulary().answers.items()
        for answer in phrases
        if fact in situation.questions and page.say_any(phrases[answer])
    }
    return answers | (stated_in(page) if situation.questions else {})
