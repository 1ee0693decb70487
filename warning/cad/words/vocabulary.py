"""The general vocabulary, as `vocabulary.yaml` gives it."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from directory.plans.files import read_file


@dataclass(frozen=True)
class Topic:
    """A kind of incident, in the words of any dispatch center."""

    name: str
    situations: list[str]  # A situation whose name has one of these is of this kind.
    anywhere: list[str]
    natures: list[str]  # These count only in the nature,
    unless: list[str]  # and not if the page has one of these.
    position: int  # The narrower of two kinds comes first.


@dataclass(frozen=True)
class Vocabulary:
    abbreviations: dict[str, str]
    misspelled: list[str]
    ignored: list[str]
    terms: dict[str, list[str]]
    answers: dict[str, dict[str, list[str]]]
    topics: list[Topic]


@cache
def vocabulary() -> Vocabulary:
    data = read_file(Path(__file__).with_name("vocabulary.yaml"))
    unsaid = dict.fromkeys(("anywhere", "natures", "unless"), "")
    return Vocabulary(
        {short: word for word, forms in data["abbreviations"].items() for short in _list(forms)},
        _list(data["misspelled"]),
        _list(data["ignored"]),
        _lists(data["terms"]),
        {fact: _lists(values) for fact, values in data["answers"].items()},
        [
            Topic(name=name, position=n, **_lists(unsaid | topic))
            for n, (name, topic) in enumerate(data["topics"].items(), 1)
        ],
    )


def _list(phrases: str) -> list[str]:
    return [" ".join(phrase.split()) for phrase in phrases.split(",") if phrase.strip()]


def _lists(table: dict[str, Any]) -> dict[str, list[str]]:
    return {name: _list(phrases) for name, phrases in table.items()}
