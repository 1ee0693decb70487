"""A complete warning has a source, a hazard, a place, an action and a time.

The agency's name opens every message, so the source is never lacking.
"""

import re
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError

from directory.plans.files import read_file


class Both(NamedTuple):
    en: str
    es: str


_ARTICLE = re.compile(r"^(?:an?|the|una?) ", re.I)
_FRACTIONS = {
    0.25: Both("a quarter mile", "un cuarto de milla"),
    0.5: Both("half a mile", "media milla"),
    1: Both("1 mile", "1 milla"),
}
_UNITS = {"miles": "millas", "feet": "pies", "meters": "metros"}
_DIRECTIONS = list(
    map(
        Both,
        ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"),
        ("norte", "noreste", "este", "sureste", "sur", "suroeste", "oeste", "noroeste"),
    )
)
YOUR_AREA = Both("at or near your address", "en su domicilio o cerca")
_SIGNS = {
    "where it applies": r"(?i:\b(?:near|within|around|between|along|zone|block|miles?|feet|county"
    r"|city|downtown|neighborhood|your (?:address|area|street|home))\b)|\b(?:[Aa]t|[Oo]n|[Ii]n|of"
    r"|for|from) (?:the )?(?:[A-Z]|\d+ [A-Z])|\w (?:St|Ave|Rd|Dr|Ln|Blvd|Hwy|Street|Avenue|Road)\b",
    "what to do": r"(?i)\b(?:evacuate|leave|go|get (?:out|ready|inside|to)|stay|shelter|move|take"
    r"|boil|avoid|keep|close|lock|call|do not|don.t|be (?:ready|set)|prepare|watch|return|use)\b",
    "when, or until when": r"(?i)\b(?:now|immediately|at once|until|today|tonight|tomorrow"
    r"|\d\d?:\d\d|\d ?[ap]\.?m|minutes|hours?|noon|midnight|(?:mon|tues|wednes|thurs|fri|satur"
    r"|sun)day)\b",
}


@cache
def lexicon() -> dict[str, dict[str, Any]]:
    return dict(read_file(Path(__file__).with_name("lexicon.yaml")))


def hazard_names() -> list[tuple[str, str, str]]:
    """Each key, with its name and its usual action."""
    hazards = lexicon()["hazards"].items()
    found = [(key, _bare(one["name"][0]).capitalize(), one["usual"]) for key, one in hazards]
    return sorted(found, key=lambda one: one[1])


def _bare(name: str) -> str:
    return _ARTICLE.sub("", name.strip())


def _entry(table: str, key: str) -> dict[str, Any]:
    entries: dict[str, dict[str, Any]] = lexicon()[table]
    if key not in entries:
        raise ValidationError(f"There is no {table[:-1]} “{key}”. Choose: {', '.join(entries)}.")
    return entries[key]


def build(hazard: str, place: Both, action: str, until: datetime | None = None) -> Both:
    """`hazard` and `action` are keys of the lexicon, or empty. `place` follows "If you are"."""
    texts = []
    for n, language in enumerate(Both._fields):
        sentences = []
        if hazard:
            entry = _entry("hazards", hazard)
            sentences += [f"{_bare(entry['name'][n]).upper()}.", entry["impact"][n]]
        if action:
            entry = _entry("actions", action)
            opening = ("If you are", "Si se encuentra")[n]
            sentences += [f"{opening} {place[n]}, {entry['order'][n]}.", entry["more"][n]]
            sentences.append(_time(until, language))
        texts.append(" ".join(sentences))
    return Both(*texts)


def clock_time(at: datetime) -> str:
    return f"{at.hour % 12 or 12}:{at:%M} {'AM' if at.hour < 12 else 'PM'}"


def _time(until: datetime | None, language: str) -> str:
    if language == "es":
        article = "la" if until and until.hour % 12 == 1 else "las"
        return f"Vigente hasta {f'{article} {clock_time(until)}' if until else 'nuevo aviso'}."
    return f"In effect until {clock_time(until) if until else 'further notice'}."


def distance(amount: float, unit: str) -> Both:
    if unit == "miles" and amount in _FRACTIONS:
        return _FRACTIONS[amount]
    return Both(f"{amount:g} {unit}", f"{amount:g} {_UNITS[unit]}")


def around(spot: str, reach: Both) -> Both:
    spot = spot.replace(" & ", " {} ")
    english, spanish = spot.replace("{}", "and"), spot.replace("{}", "y")
    return Both(f"within {reach.en} of {english}", f"a menos de {reach.es} de {spanish}")


def downwind(spot: str, reach: Both, wind_from: float) -> Both:
    way = _DIRECTIONS[round((wind_from + 180) / 45) % 8]
    return Both(
        f"near {spot} or up to {reach.en} {way.en} of it",
        f"cerca de {spot} o hasta {reach.es} al {way.es}",
    )


def along(street: str, start: str, end: str) -> Both:
    if not start:
        return Both(f"on {street}", f"en {street}")
    return Both(f"on {street} between {start} and {end}", f"en {street} entre {start} y {end}")


def inside(names: list[str]) -> Both:
    *others, last = names
    first = ", ".join(others)
    return Both(
        f"in {first} or {last}" if others else f"in {last}",
        f"en {first} o {last}" if others else f"en {last}",
    )


def any_of(places: list[Both]) -> Both:
    return Both(", or ".join(one.en for one in places), ", o ".join(one.es for one in places))


def translated(value: str, language: str) -> str:
    """A template's value, if it is a hazard of the lexicon. Otherwise empty."""
    names = (one["name"] for one in lexicon()["hazards"].values())
    known = {_bare(english).lower(): spanish for english, spanish in names}
    return str(known.get(_bare(value).lower(), "")) if language.split("-")[0] == "es" else ""


def is_a_name(value: str) -> bool:
    """Such as an address, which reads the same in any language."""
    return not any(word.islower() and word.isalpha() for word in value.split())


def missing_from(text: str) -> list[str]:
    """A guess by its words, to prompt the writer. It never holds a message back."""
    hazards = lexicon()["hazards"].values()
    words = [
        w for one in hazards for w in (_bare(one["name"][0]), *one.get("words", "").split(","))
    ]
    danger = rf"(?i)\b(?:{'|'.join(word.strip() for word in words if word)})"
    signs = {"what the danger is": danger} | _SIGNS
    return [part for part, sign in signs.items() if not re.search(sign, text)]
