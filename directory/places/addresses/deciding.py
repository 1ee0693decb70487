"""Which door an address names. When in doubt none, since a wrong door goes unnoticed."""

import re
from dataclasses import dataclass
from functools import lru_cache

from directory.places.addresses.doubts import (
    ONE_COMPLEX_METERS,
    Doubt,
    check_other_streets,
    check_other_town,
)
from directory.places.addresses.index import (
    AddressIndex,
    Door,
    Position,
    Stretch,
    houses_in,
    meters_between,
)
from directory.places.addresses.names import ANY_HIGHWAY, StreetName
from directory.places.addresses.queries import Query
from directory.places.addresses.readings import Reading, interpret
from directory.places.addresses.typos import is_slip
from directory.places.models import Result

# The units of one building each have a point, a few steps apart.
ONE_SITE_METERS = 100
NO_POINTS = "No address points or roads are imported."
_TWICE = "This address is in more than one place."


@dataclass(frozen=True)
class Decision:
    result: Result
    why: str = ""
    door: Door | None = None
    guessed: bool = False  # It holds only while no other street or town comes to fit.

    @property
    def position(self) -> Position | None:
        return self.door.position if self.door else None


def decide(index: AddressIndex, query: Query) -> Decision:
    if not query.key:
        return Decision(Result.NO_STREET, "It has no house number and street.")
    if not index.streets:
        return Decision(Result.NOT_FOUND, NO_POINTS)
    reading = interpret(index, query)
    try:
        streets = _streets(index, reading) or _misspelled(index, reading)
        door = _one_door(reading, _in_town(reading, _doors(reading, streets)))
        check_other_streets(index, reading, door, streets)
        if reading.fit(door.stretch) < 2:
            check_other_town(index, reading, door)
    except Doubt as doubt:
        return Decision(doubt.result, str(doubt))
    exact = door.stretch.street.spelling == reading.street.spelling and reading.fit(door.stretch)
    return Decision(Result.ADDRESS_POINT, door=door, guessed=not exact)


def _streets(index: AddressIndex, reading: Reading) -> list[Stretch]:
    """Where the town has an Elm St, that is never short for its N Elm St."""
    street = reading.street
    named = _in_state(reading, index.streets.get(street.spelling, []))
    others = _in_state(reading, index.shortened.get(street.spelling, []))
    # One file may call a road both HWY 17 and KY 17.
    vague = street.is_route and any(ANY_HIGHWAY in s.street.name for s in (*named, *others))
    if vague and not any(reading.house in s.houses and reading.fit(s) for s in named):
        return named + others
    if named and all(reading.fit(s) <= max(map(reading.fit, named)) for s in others):
        return named
    return named + others


def _in_state(reading: Reading, streets: list[Stretch]) -> list[Stretch]:
    return [
        s
        for s in streets
        if len({reading.state, s.state} - {""}) < 2
        and (not reading.street.state or (s.street.state or s.state) in ("", reading.street.state))
    ]


def _misspelled(index: AddressIndex, reading: Reading) -> list[Stretch]:
    if index.spelled(reading.street.spelling):
        raise Doubt("The only street of that name is in another state.")
    edits = index.near(reading.street.spelling)
    local = [s for s in _in_state(reading, list(edits)) if reading.fit(s)]
    near = [s for s in local if edits[s] == 1]
    rivals = near + [s for s in local if reading.house in s.houses]
    if near and len({s.street.spelling for s in rivals}) > 1:
        raise Doubt("It could be a misspelling of more than one street.", Result.AMBIGUOUS)
    if not (near and _is_typo(index, reading.street, near[0].street)):
        if reading.street.stem in index.stems:
            raise Doubt("The streets of that name have another type or direction.")
        raise Doubt("No address point is on a street of that name.")
    return near


def _is_typo(index: AddressIndex, written: StreetName, meant: StreetName) -> bool:
    """A word that is in another street's name is no typo, unless it is Shady Oak for Shady Oaks."""
    if len(meant.name) > 1 and any(
        f"{one}S" == other or one == f"{other}S" for one in written.name for other in meant.name
    ):
        return True
    return any(is_slip(w, other) for w in set(written.words) - index.words for other in meant.words)


def _doors(reading: Reading, streets: list[Stretch]) -> list[Door]:
    """Those of the building, whatever their letter or unit."""
    number = reading.number
    doors = [door for s in streets for door in s.doors(reading.house)]
    found = [door for door in doors if _building(door.number) == _building(number)]
    if "-" not in number:
        found += [door for door in doors if len(houses_in(door.number)) > 1]
    elif not found and _is_first_part_the_house(reading, streets):
        found = [door for door in doors if _building(door.number) == str(reading.house)]
    if not found:
        raise Doubt(f"The street has no address point numbered {number}.")
    return found


@lru_cache(maxsize=16384)
def _building(number: str) -> str:
    return re.sub(r"(?<=\d)(?:[A-Z]| \d/\d)+$", "", number)


def _is_first_part_the_house(reading: Reading, streets: list[Stretch]) -> bool:
    """So in 12-14 and 230-2, but not on a street where every number is like 37-12."""
    first, _, second = _building(reading.number).partition("-")
    if any("-" in n and len(houses_in(n)) == 1 for s in streets for n, _ in s.labels):
        return False
    if any(int(first + second) in s.houses for s in streets):
        return False
    return len(houses_in(reading.number)) > 1 or len(second) < len(first)


def _in_town(reading: Reading, doors: list[Door]) -> list[Door]:
    """A town or a ZIP code may be wrong, if the other is right and nothing fits both."""
    judged = [(door, set(reading.agreements(door.stretch).values())) for door in doors]
    if any(verdicts == {True} for _, verdicts in judged):
        return [door for door, verdicts in judged if False not in verdicts]
    return [door for door, verdicts in judged if verdicts != {False}] or doors


def _one_door(reading: Reading, doors: list[Door]) -> Door:
    if len(doors) > 1:
        if len({door.stretch.street.spelling for door in doors}) > 1 and _spread(doors) > 5:
            raise Doubt("More than one street of that name has this number.", Result.AMBIGUOUS)
        # A unit tells apart the doors of one complex, but not the Main Streets of two towns.
        one_town = len({door.stretch for door in doors}) == 1 and doors[0].stretch.areas
        if _spread(doors) > ONE_COMPLEX_METERS * (4 if one_town and reading.unit else 1):
            raise Doubt(_TWICE, Result.AMBIGUOUS)
    number, building = reading.number, _building(reading.number)
    wanted = number.removeprefix(building) + reading.unit
    if "-" in building and all(door.number != number for door in doors):
        building, _, wanted = building.partition("-")
    own = [d for d in doors if d.number.removeprefix(building) + d.unit == wanted]
    own = own or [d for d in doors if d.unit and f"BLDG{d.unit}" == wanted]
    if not own and _spread(doors) > ONE_COMPLEX_METERS:
        raise Doubt(_TWICE, Result.AMBIGUOUS)
    doors = (
        own
        or [door for door in doors if door.number == number and not door.unit]
        or [door for door in doors if door.number == number]
        or [door for door in doors if door.number == building and not door.unit]
        or [door for door in doors if "/" not in door.number]
    )
    if not doors:
        raise Doubt(f"The street has no address point numbered {number}.")
    if _spread(doors) > ONE_SITE_METERS:
        if len({door.unit for door in doors}) > 1:
            raise Doubt("Its units are far apart, and it names none of them.", Result.AMBIGUOUS)
        raise Doubt(_TWICE, Result.AMBIGUOUS)
    return min(doors, key=lambda door: door[:3])


def _spread(doors: list[Door]) -> float:
    if len(doors) == 1:
        return 0
    ys, xs = zip(*(door.position for door in doors), strict=True)
    return meters_between((min(ys), min(xs)), (max(ys), max(xs)))
