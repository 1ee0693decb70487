"""US street addresses, split and spelled one way so that two writings of one door are equal."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache

from directory.places.addresses import usps

MAX_LENGTH = 300
_NUMBER = re.compile(r"\s*0*((?:[NSEW]\d+){1,2}|\d+(?:-\d+|-?[A-Z])?)(?:\s+(1/2))?(?:[\s,]+|$)")
_UNIT_ID = re.compile(r"[A-Z]{0,2}\d+[A-Z]?|[A-Z]")
_FOLDED = usps.DIRECTIONS | usps.SUFFIXES | usps.NAME_WORDS


@dataclass(frozen=True)
class StreetAddress:
    """Two are equal when they name the same building, whatever the unit."""

    number: str  # "111", "111A" or "111 1/2"; empty when there is none.
    street: str = field(compare=False)  # To show: "E 11TH ST".
    street_key: str  # To compare: every word that has an abbreviation takes it.
    unit: str = field(default="", compare=False)
    rest: str = field(default="", compare=False)  # What follows: "COVINGTON, KY 41011".

    def __str__(self) -> str:
        return f"{self.number} {self.street}".strip()

    @property
    def key(self) -> str:
        """Equal for equal addresses; empty unless there is both a number and a street."""
        return f"{self.number} {self.street_key}" if self.number and self.street_key else ""

    @property
    def order(self) -> tuple[str, int, str]:
        """Sorts street by street, with 9 before 10."""
        digits = re.search(r"\d+", self.number)
        return self.street_key, int(digits[0]) if digits else 0, self.number


def split_address(text: str) -> StreetAddress:
    """Never fails: what is not an address comes back with an empty `key`."""
    plain = _plain(text)
    number = ""
    if found := _NUMBER.match(plain):
        number = re.sub(r"-(?=[A-Z])", "", found[1]) + (" 1/2" if found[2] else "")
        plain = plain[found.end() :]
    line, *others = (part.strip() for part in plain.split(","))
    street, key, unit = _read_street(line)
    while others and _is_unit(_words(others[0])):
        unit = f"{unit} {others.pop(0)}".strip()
    return StreetAddress(number, street, key, unit, ", ".join(filter(None, others)))


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """A town's name to compare by, so that Ft. Mitchell is FORT MITCHELL."""
    return " ".join(_FOLDED.get(word, word) for word in _words(_plain(name)))


def _plain(text: str) -> str:
    text = text[:MAX_LENGTH]
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text.replace("½", " 1/2").replace("–", "-"))
        text = "".join(c for c in text if unicodedata.category(c) not in ("Mn", "Cf"))
    text = re.sub(r"\b([NS])\.\s?([EW])\b", r"\1\2", text.upper().replace("U.S.", "US "))
    return re.sub(r"['’]", "", text).replace(".", " ").replace("\n", ",")


def _words(text: str) -> list[str]:
    return re.findall(r"#|&|[^\W_]+", text)


@lru_cache(maxsize=16384)
def _read_street(line: str) -> tuple[str, str, str]:
    words = _with_ordinals(_words(line))
    end = next((n for n in range(1, len(words)) if _unit_starts(words, n)), len(words))
    name = [word for word in words[:end] if word != "#"]
    last = len(name) - 1
    # In "North Street" the direction is the name, and "N Street" is another street.
    named_for_direction = len(name) == 2 and name[1] in usps.SUFFIXES
    if last > 0 and name[last] in usps.DIRECTIONS:
        name[last] = usps.DIRECTIONS[name[last]]
        last -= 1
    if last > 0:
        name[last] = usps.SUFFIXES.get(name[last], name[last])
        if not named_for_direction:
            name[0] = usps.DIRECTIONS.get(name[0], name[0])
        if name[last] in usps.FINAL_SUFFIXES and name[last - 1].isdecimal():
            name[last - 1] = _ordinal(name[last - 1]) if last < 3 else name[last - 1]
    key = [_FOLDED.get(word, word) for word in name]
    if named_for_direction and name[0] in usps.DIRECTIONS:
        key[0] = name[0]
    return " ".join(name), " ".join(key), " ".join(words[end:])


def _ordinal(digits: str) -> str:
    endings = {} if digits[-2:-1] == "1" else {"1": "ST", "2": "ND", "3": "RD"}
    return digits + endings.get(digits[-1], "TH")


def _with_ordinals(words: list[str]) -> list[str]:
    result: list[str] = []
    for word in words:
        ordinal = usps.ORDINALS.get(word, "")
        if len(ordinal) == 3 and result and result[-1] in usps.TENS:
            ordinal = usps.TENS[result.pop()] + ordinal
        result.append(ordinal or word)
    return result


def _is_unit(words: list[str]) -> bool:
    match words:
        case [word]:
            return word in usps.BARE_UNITS or re.fullmatch(r"APT\d+[A-Z]?", word) is not None
        case [floor, "FL" | "FLR" | "FLOOR"]:
            return floor in usps.ORDINALS
        case ["FL", code, *_] if len(code) == 5:  # Florida and a ZIP code.
            return False
        case [word, label, *_] if word in usps.NUMBERED_UNITS:
            return label in ("#", "NO") or _UNIT_ID.fullmatch(label) is not None
    return False


def _unit_starts(words: list[str], at: int) -> bool:
    before, tail = usps.SUFFIXES.get(words[at - 1]), words[at:]
    if tail[0] == "#" and (before == "RTE" or (before == "HWY" and words[0] in ("US", "STATE"))):
        return False
    if at == 1 and (words[0] in usps.DIRECTIONS or before == "HWY"):
        return False
    if len(tail) == 1 and tail[0] in usps.BARE_UNITS:
        return before is not None and at > 1
    if len(tail) == 1 and _UNIT_ID.fullmatch(tail[0]) and tail[0] not in usps.DIRECTIONS:
        return before in usps.FINAL_SUFFIXES and at > 1 + (words[0] in usps.DIRECTIONS)
    return _is_unit(tail)
