"""US street addresses, split and spelled one way so that two writings of one door are equal."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache

from directory.formats.unit_cells import LABEL
from directory.places.addresses import units, usps

MAX_LENGTH = 300
_NUMBER = re.compile(
    r"(?:#|NO )?\s*0*((?:[NSEW]\d+){1,2}|\d+(?:-\d+|-?[A-Z])?)"
    r"(?:[\s&-]+([1-3]/[2-4]))?(?:[\s,]+|$)"
)
_LEADING_UNIT = re.compile(
    rf"((?:(?:P ?O )?(?:{'|'.join(usps.NUMBERED_UNITS)})[\s#]*(?:{LABEL.pattern})"
    rf"|{'|'.join(usps.BARE_UNITS)}|\w+ FLOOR|\d+[A-Z](?=,))[\s,/-]+)+(?=\d+(?:-?[A-Z])?[\s,]+\w)"
)
_ZIP_AT_END = re.compile(r"\D \d{5}(?: ?\d{4})?(?: USA?)?$")
_MENDS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<=\d)\.0+\b", ""),  # A spreadsheet's 2.0 and 5,409.
        (r"(^|, )(\d{1,2}),(\d{3})(?!\d|ST|ND|RD|TH)", r"\1\2\3"),
        (r"^(\d+)\.5\b", r"\1 1/2"),
        (r"^(\d+)-?(?=[A-Z]{3}|[NSEW]\.)", r"\1 "),
        (r"^([NSEW]\d+) ([NSEW]\d+) ", r"\1\2 "),
        (r"^(\d+) ([^#,\d][^#,]*[A-Z.]),? 1/2\b", r"\1 1/2 \2"),
        (r"^(\d+ [NSEW])(?=\d+(?:ST|ND|RD|TH)\b)", r"\1 "),
        (r"\b(?:IN|AT) (?:THE )?(?=(?:BACK|REAR|FRONT|BASEMENT)\W*(?:,|$))", ""),
        (r"^ONE ", "1 "),
        (r"[();]", ","),
    )
]
_FOLDED = usps.DIRECTIONS | usps.SUFFIXES | usps.NAME_WORDS
_RUN_TOGETHER = {
    tens + unit: digit + ordinal
    for tens, digit in usps.TENS.items()
    for unit, ordinal in usps.ORDINALS.items()
    if len(ordinal) == 3 and tens.isalpha()
}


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
    text = _capitals(text).strip()
    for pattern, replacement in _MENDS:
        text = pattern.sub(replacement, text)
    before, plain = _from_house_number(_plain(text))
    number = ""
    if found := _NUMBER.match(plain):
        number = " ".join(filter(None, (re.sub(r"-(?=[A-Z])", "", found[1]), found[2])))
        plain = plain[found.end() :]
    line, *others = (part.strip() for part in plain.split(","))
    if others and (others[0] in usps.DIRECTIONS or others[0] in usps.BRANCHES):
        line += f" {others.pop(0)}"
    street, key, unit, rest = _read_street(line)
    doors, places = [*before, unit], [rest]
    for part in others:
        unit, rest = units.split_unit(_words(part))
        doors.append(unit)
        places.append(rest if unit else part)
    unit, rest = " ".join(filter(None, doors)), ", ".join(filter(None, places))
    return StreetAddress(number, street, key, unit, rest)


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """A town's name to compare by, so that Ft. Mitchell is FORT MITCHELL."""
    return " ".join(_FOLDED.get(word, word) for word in plain_words(name))


def plain_words(text: str) -> list[str]:
    """In capitals, with no accents."""
    return _words(_plain(_capitals(text)))


def _capitals(text: str) -> str:
    text = text[:MAX_LENGTH]
    if not text.isascii():
        text = re.sub("[¼½¾]", r" \g<0>", text).replace("–", "-").replace("’", "'")
        text = unicodedata.normalize("NFKD", text).replace("\N{FRACTION SLASH}", "/")
        text = "".join(c for c in text if unicodedata.category(c) not in ("Mn", "Cf"))
    return text.upper()


def _plain(text: str) -> str:
    text = re.sub(r"\b([NS])\.\s?([EW])\b", r"\1\2", text.replace("U.S.", "US "))
    return " ".join(text.replace("'", "").replace(".", " ").replace("\n", ",").split())


def _words(text: str) -> list[str]:
    return re.findall(r"#|&|[^\W_]+", text)


def _from_house_number(text: str) -> tuple[list[str], str]:
    """The units written before the house number, and the text from that number on."""
    if found := _LEADING_UNIT.match(text):
        return [" ".join(_words(found[0]))], text[found.end() :]
    # A building's name or a "care of" may come first.
    parts = [part.strip() for part in text.split(",")]
    for at, part in enumerate(parts):
        if (found := _NUMBER.match(part)) and (not at or " " in part[found.end() :]):
            return [units.split_unit(_words(p))[0] for p in parts[:at]], ",".join(parts[at:])
    return [], text


@lru_cache(maxsize=16384)
def _read_street(line: str) -> tuple[str, str, str, str]:
    """The street to show and to compare, its unit, and whatever follows that."""
    words = _with_ordinals(_words(line))
    end = next((n for n in range(1, len(words)) if units.starts_at(words, n)), len(words))
    if _ZIP_AT_END.search(" ".join(words)):
        end = _town_starts(words, end)
    name = [word for word in words[:end] if word != "#"]
    last = len(name) - 1
    if last > 0 and name[0] in ("NO", "SO") and name[1] != "NAME" and not name[1].isdecimal():
        name[0] = name[0][0]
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
            name[last - 1] = ordinal_of(name[last - 1]) if last < 3 else name[last - 1]
    key = [_FOLDED.get(word, word) for word in name]
    if named_for_direction and name[0] in usps.DIRECTIONS:
        key[0] = name[0]
    length = units.length(words[end:], bare=True)
    unit, rest = words[end : end + length], words[end + length :]
    return " ".join(name), " ".join(key), " ".join(unit), " ".join(rest)


def _town_starts(words: list[str], limit: int) -> int:
    """Where the street ends in a line that runs on to its ZIP code with no comma."""
    ends = [n for n in range(2, min(limit + 1, len(words))) if units.ends_street(words, n)]
    for end in reversed(ends):
        # The ST of St Paul and the CT of Connecticut come after the street's own type.
        saint = words[end - 1] == "ST" and end - 1 in ends
        state = words[end - 1] in usps.STATES and words[end].isdecimal() and ends[0] < end - 1
        if not (saint or state):
            return end if words[end] not in usps.BRANCHES else end + 1
    return limit


def ordinal_of(digits: str) -> str:
    endings = {} if digits[-2:-1] == "1" else {"1": "ST", "2": "ND", "3": "RD"}
    return digits + endings.get(digits[-1], "TH")


def _with_ordinals(words: list[str]) -> list[str]:
    result: list[str] = []
    for at, word in enumerate(words):
        last = result[-1] if result else ""
        ordinal = usps.ORDINALS.get(word) or _RUN_TOGETHER.get(word, "")
        if found := re.fullmatch(r"(\d+)(?:ST|ND|RD|TH)", word):
            ordinal = ordinal_of(found[1])
        if len(ordinal) == 3 and last in usps.TENS and not last.isdecimal():
            ordinal = usps.TENS[result.pop()] + ordinal
        elif last.isdecimal() and ordinal_of(last) == last + word and _is_type(words[at + 1 :]):
            ordinal = result.pop() + word
        result.append(ordinal or word)
    return result


def _is_type(words: list[str]) -> bool:
    return len(words) == 1 and usps.SUFFIXES.get(words[0]) in usps.TYPES
