"""Apartments, lots and floors: telling them from the street, and comparing them."""

import re
from functools import lru_cache

from directory.formats.unit_cells import LABEL, read_unit
from directory.places.addresses import usps

_JOINED = re.compile(r"(?:APT|UNIT|LOT|STE|TRLR|SPC|RM|BLDG)\d+[A-Z]?")
_CERTAIN = ("APT", "UNIT", "#")  # Whatever follows one of these is a unit's label.
_FILLERS = {"LEVEL", "HOUSE", "DOOR", *usps.NUMBERED_UNITS, *usps.BARE_UNITS}
# Longest first, and with no boundary after, since a stored unit has lost its spaces.
_DESIGNATOR = re.compile(
    r"\b(?:APARTMENT|APP?T|UNIT|SUITE|STE|LOT|TRAILER|TRLR|SPACE|SPC|ROOM|RM|CABIN|CONDO|SITE"
    r"|(?:NUMBER|NUM|NO|SP)(?![A-Z])|(?:P ?O )?(?:BOX|PMB) \w+)"
)
_CODES = set(usps.STATES.values())
_SPELLINGS = usps.NUMBERED_UNITS | usps.BARE_UNITS | usps.CARDINALS


@lru_cache(maxsize=4096)
def unit_key(unit: str) -> str:
    """APT 2, UNIT 02, #2 and a spreadsheet's 2.0 are one door."""
    label = _DESIGNATOR.sub(" ", read_unit(unit).upper())
    words = re.findall(r"[^\W\d_]+|\d+", label)
    return "".join(_SPELLINGS.get(word, word).lstrip("0") or "0" for word in words)


def split_unit(words: list[str]) -> tuple[str, str]:
    """The unit at the start or end of words that hold no street, and the other words."""
    if taken := length(words, bare=len(words) == 1 and words[0] not in usps.STATES):
        return " ".join(words[:taken]), " ".join(words[taken:])
    at = next((n for n, w in enumerate(words) if usps.NUMBERED_UNITS.get(w) in _CERTAIN), None)
    return ("", " ".join(words)) if at is None else (" ".join(words[at:]), " ".join(words[:at]))


def length(words: list[str], bare: bool = False) -> int:
    """How many of the first words name a unit. With `bare`, a label needs no APT before it."""
    at = 0
    while step := _step(words[at:], bare or at > 0):
        at += step
    return at


def _step(words: list[str], begun: bool) -> int:
    match words:
        case ["FL", code, *_] if len(code) == 5 and code.isdecimal():  # Florida and a ZIP code.
            return 0
        case ["PO", "BOX", _, *_] | ["P", "O", "BOX", _, *_]:
            return words.index("BOX") + 2
        case [word, label, *_] if word in usps.NUMBERED_UNITS and _is_label(word, label):
            return 1 if label in usps.NUMBERED_UNITS else 2
        case [floor, "FL" | "FLR" | "FLOOR", *_] if floor in usps.ORDINALS:
            return 2
        case [word, *_] if _JOINED.fullmatch(word) or (begun and LABEL.fullmatch(word)):
            return 1
        # A town may begin with such a word, as Front Royal does.
        case [word, *others] if word in usps.BARE_UNITS or (begun and word in _FILLERS):
            return int(not others or bool(_step(others, True)))
    return 0


def _is_label(designator: str, word: str) -> bool:
    certain = usps.NUMBERED_UNITS[designator] in _CERTAIN
    return certain or word in ("#", "NO") or word in usps.CARDINALS or bool(LABEL.fullmatch(word))


def ends_street(words: list[str], at: int) -> bool:
    """Whether the words before `at` are a name and a type, and perhaps a direction after it."""
    if at > 2 and usps.DIRECTIONS.get(words[at - 1]) == words[at - 1]:
        at -= 1
    if at < 2 or usps.SUFFIXES.get(words[at - 1]) not in usps.TYPES:
        return False
    return at > 2 or words[0] not in usps.DIRECTIONS or len(words[0]) > 2


def starts_at(words: list[str], at: int) -> bool:
    """Whether a street's words give way here to a unit."""
    word, before = words[at], usps.SUFFIXES.get(words[at - 1])
    by_number = before in ("RD", "LN", "TRL", "HWY", "RTE") and _goes_by_number(words[:at])
    if word in ("#", "NO", "NUMBER") and by_number:
        # "Forest Rd #2" is as likely an apartment, but "County Rd #2" is a road.
        return word == "#" and before != "RTE" and words[at - 2] in ("FOREST", "LAKE", "PARK")
    if word == "#" and (words[at - 1] in ("CR", "SR", "US") or (at == 1 and words[0] in _CODES)):
        return False
    if at == 1 and (words[0] in usps.DIRECTIONS or before == "HWY"):
        return False
    if length(words[at:]):
        named = word in usps.BARE_UNITS or word in ("NO", "NUMBER", "CABIN", "SITE")
        # Lake Front is a street, and so is Old Cabin 2 Rd.
        return not named or ends_street(words, at) or words[at - 1].isdecimal()
    if word in usps.DIRECTIONS or by_number or not ends_street(words, at):
        return False
    return at + length(words[at:], bare=True) == len(words)


def _goes_by_number(words: list[str]) -> bool:
    *name, kind = words
    if usps.SUFFIXES[kind] == "RTE" or all(word in usps.DIRECTIONS for word in name):
        return True
    highway = usps.SUFFIXES[kind] == "HWY" and (name[-1] in usps.STATES or name[-1] == "OLD")
    return highway or name[-1] in usps.ROAD_CLASSES or name[-1] in _CODES
