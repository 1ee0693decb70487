"""A street's name in its parts, and the ways in which people write it."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from directory.places.addresses import usps
from directory.places.addresses.streets import name_key, ordinal_of

ANY_HIGHWAY = "HIGHWAY"
STATES = {name_key(name): code for name, code in usps.STATES.items()}
_SYSTEMS = {
    spelling: system
    for system, spellings in {
        "US": "US|U S|UNITED STATES|USH",
        "STATE": "STATE|ST|NYS|SR|S R|SH|STH",
        "COUNTY": "CO RD|CO RTE|CO HWY|CTY|CR|C R|CTH",
        "CO": "CO",  # Alone it is Colorado or a county, and so stands for neither.
        "TOWNSHIP": "TWP|TR",
        "INTERSTATE": "I|IH|INTERSTATE",
        "FM": "FM|F M|FARM TO MARKET|FARM",
    }.items()
    for spelling in spellings.split("|")
}
_ROUTE = re.compile(
    rf"(?:(?P<before>[NSEW]) )??(?P<old>OLD )?(?:(?P<state>{'|'.join(STATES)}) ?)??"
    rf"(?:(?P<system>{'|'.join(_SYSTEMS)}) ?)?(?P<road>(?:(?:HWY|RTE|RT|RD) ?)*)(?:NO )?"
    r"0*(?P<number>\d+(?:(?:[A-Z]| [A-DF-MO-RT-VX-Z])\b)?)(?: (?:HWY|RD))?"
    rf"(?: (?P<branch>{'|'.join(usps.BRANCHES)}))?(?: ?(?P<after>[NS][EW]|[NSEW]))?"
)
# North East 42nd Ave is NE, but in N East St the name is East.
_TWO_DIRECTIONS = re.compile(r"(?:^(?=. . \S+ )|(?<=\w\w )(?=. .$))([NS]) ([EW])\b")
_SHORT_NAMES = {"MLK": "MARTIN LUTHER KING", "JFK": "JOHN F KENNEDY", "JR": "", "MNT": "MOUNTAIN"}
_QUAINT = re.compile(r"(POINT|TOWN|^OLD)E$")
_VAGUE_TYPES = {"CIRCLE": "CR", "CRESCENT": "CR", "TRAIL": "TR", "TERRACE": "TR", "LANE": "LA"}
_FIRST_WORDS = {"ST": "SAINT", "DR": "DOCTOR", "STE": "SAINTE", "GEN": "GENERAL"}
_DIRECTIONS = {word for word in usps.DIRECTIONS if len(word) > 2}


@dataclass(frozen=True)
class StreetName:
    """N MAIN ST is NORTH, MAIN and STREET. Every word is written in full."""

    key: str
    before: str
    name: tuple[str, ...]
    kind: str = ""
    after: str = ""
    is_route: bool = False  # Its name is then a system and a number: STATE, 17.
    state: str = ""  # The KY of KY 17.

    def __str__(self) -> str:
        """As on an envelope, where only the direction and the type are shortened."""
        words = self.key.split()
        if not self.is_route:
            inner = slice(bool(self.before), len(words) - bool(self.kind) - bool(self.after))
            words[inner] = [
                usps.IN_FULL.get(w, w) if w in usps.SUFFIXES and w not in _FIRST_WORDS else w
                for w in words[inner]
            ]
        return " ".join(words)

    @cached_property
    def words(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.before, *self.name, self.kind, self.after)))

    @cached_property
    def spelling(self) -> str:
        """Equal for two writings of the whole name, such as Lake View Dr and Lakeview Drive."""
        return _join(*self.words)

    @cached_property
    def stem(self) -> str:
        """What Oak St, Oak Ct and N Oak Ave have in common."""
        return self.name[-1] if self.is_route else "".join(self.name)

    def other_spellings(self) -> set[str]:
        """With the type or a direction left out, or the direction at the other end."""
        names, kinds = {self.name}, {self.kind}
        if self.is_route:
            *old, system, number = self.name
            systems = ("US", "STATE") if system == ANY_HIGHWAY else (ANY_HIGHWAY,)
            # Route 9W is Route 9 W, but never Route 9.
            numbers = {number}
            if number[-1] in usps.DIRECTIONS:
                numbers.add(f"{number[:-1]} {_in_full(number[-1])}")
            elif self.after and number.isdecimal():
                numbers.add(number + usps.DIRECTIONS[self.after])
            names = {(*old, other, n) for other in (system, *systems) for n in numbers}
        # Ash Street Pl without its type would be another street.
        elif len(self.name) < 2 or usps.SUFFIXES.get(self.name[-1]) not in usps.TYPES:
            kinds |= {"", _VAGUE_TYPES.get(self.kind, "")}
            # People give a type to Broadway or Fox Hollow, which have none.
            if usps.SUFFIXES.get(self.kind) not in (*usps.TYPES, *usps.BRANCHES):
                kinds |= {f"{self.kind}ROAD"} if self.kind else {"STREET", "AVENUE", "ROAD"}
        ends = {(before, after) for before in ("", self.before) for after in ("", self.after)}
        if not (self.before and self.after):
            ends.add((self.after, self.before))
        found = {_join(b, *name, kind, a) for name in names for kind in kinds for b, a in ends}
        return found - {self.spelling}


@lru_cache(maxsize=16384)
def street_name(key: str) -> StreetName:
    """Read the `street_key` of a `StreetAddress`."""
    if route := _route(key):
        return route
    text = _TWO_DIRECTIONS.sub(r"\1\2", re.sub(r"\bM ?L (?:KING|K)\b", "MLK", key))
    text = re.sub(r"^(?:STATE )?(?:RTE|HWY)(?= [A-Z]{1,2}$)", "HWY", text)  # Lettered routes.
    text = re.sub(r"^OLD ST (?=RD|HWY|RTE)", "OLD STATE ", text)
    text = re.sub(r"\b(\d?[23])D(?= (?:ST|AVE|PL)\b)", lambda n: ordinal_of(n[1]), text)  # 2d Ave.
    words, before, kind, after = text.split(), "", "", ""
    if len(words) > 1 and words[-1] in usps.DIRECTIONS and words[:-1] != ["AVE"]:
        after = _in_full(words.pop())
    if len(words) > 1 and words[-1] in usps.SUFFIXES:
        kind = _in_full(words.pop())
    if len(words) > 1 and words[0] in usps.DIRECTIONS:
        before = _in_full(words.pop(0))
    if len(words) > 1:
        words[0] = _FIRST_WORDS.get(words[0], words[0])
    # E St is not East St. With a direction beside it, the key no longer tells them apart.
    lettered = len(words) == 1 and words[0] in usps.DIRECTIONS and not (before or after)
    if not (lettered and usps.SUFFIXES.get(kind) in usps.TYPES):
        words = " ".join(map(_in_full, words)).split() or words
    if words[:3] == ["DOCTOR", "MARTIN", "LUTHER"]:
        del words[0]
    return StreetName(key, before, tuple(words), kind, after)


def _route(key: str) -> StreetName | None:
    found = _ROUTE.fullmatch(key) or _ROUTE.fullmatch(re.sub(r"^(\w) (\w) ", r"\1\2 ", key))
    if not found or not any((*found.group("old", "state", "system"), found["road"].strip("RD "))):
        return None
    if found["state"] in usps.DIRECTIONS and not (found["system"] or found["road"]):
        return None  # NE 2 may be Northeast 2nd.
    system = _SYSTEMS.get(found["system"]) or ("STATE" if found["state"] else ANY_HIGHWAY)
    number = found["number"].replace(" ", "") + usps.BRANCHES.get(found["branch"], "")
    name = ("OLD", system, number) if found["old"] else (system, number)
    before, after = (_in_full(found[end] or "") for end in ("before", "after"))
    return StreetName(key, before, name, "", after, True, STATES.get(found["state"], ""))


def _in_full(word: str) -> str:
    return _SHORT_NAMES.get(word, usps.IN_FULL.get(word) or _QUAINT.sub(r"\1", word))


def _join(*words: str) -> str:
    """Spaces do not count, except that N Wood is not Northwood, and 1 7 is not 17."""
    apart = (f" {w} " if w in _DIRECTIONS or w[:1].isdecimal() else w for w in words)
    return " ".join("".join(apart).split())


def in_title_case(capitals: str) -> str:
    """To show: 2ND AVE SE is 2nd Ave SE, and KY 17 stays so."""

    def cased(found: re.Match[str]) -> str:
        word, numbered = found[0], re.match(r"[ -]?\d", capitals[found.end() :])
        if word in ("NE", "NW", "SE", "SW", "US", "MLK", "JFK") or (len(word) == 2 and numbered):
            return word if word not in usps.TYPES else word.title()
        if word[0].isdecimal():
            return word.lower() if word[-2:] in ("ST", "ND", "RD", "TH") else word
        return re.sub(r"^Mc(\w)", lambda mc: f"Mc{mc[1].upper()}", word.capitalize())

    return re.sub(r"[\w']+", cased, capitals)
