"""The doors that a person might choose for an address that could not be placed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz import fuzz, process

from directory.places.addresses.index import AddressIndex, Door, Stretch, house_of
from directory.places.addresses.queries import Query, read_query
from directory.places.addresses.readings import Reading, interpret

MOST = 4
_NEXT_DOOR = 20  # House numbers further apart than this may be on different blocks.


class Suggestion(NamedTuple):
    door: Door
    difference: str

    @property
    def token(self) -> str:
        """By which a form names it."""
        return f"{self.door}@{self.door.position}"


def suggest(index: AddressIndex, query: Query) -> list[Suggestion]:
    """Best first."""
    if not query.key and (number := re.search(r"\b\d+ [^\W\d]", query.line)):
        line = query.line[number.start() :]  # Sunrise Manor 230 Elm St.
        query = read_query(line, query.city, query.state, query.postal_code)
    if not query.key:
        return []
    reading = interpret(index, query)
    scored = sorted(_scored(index, reading), key=lambda pair: (-pair[0], pair[1][:3]))
    doors = list({(str(door), door.position): door for _, door in scored}.values())[:MOST]
    labels, best = list(map(str, doors)), []
    for door in doors:
        # Points that read alike can be told apart only on a map.
        where = ", at {}, {}".format(*door.position) if labels.count(str(door)) > 1 else ""
        best.append(Suggestion(door, _difference(reading, door) + where))
    return best


def _scored(index: AddressIndex, reading: Reading) -> Iterator[tuple[float, Door]]:
    for stretch, likeness in _streets(index, reading).items():
        score = likeness + 8 * reading.fit(stretch)
        doors = list(stretch.doors(reading.house))
        for door in doors:
            # One building's many units must not crowd out another street.
            other_unit = len(doors) > 1 and door.unit != reading.unit
            yield score - 25 * other_unit * (door is not doors[0]), door
        if not doors and likeness >= 90:
            gaps = {house: abs(house - reading.house) for house in stretch.houses}
            # Next door is on the same side of the street.
            for house in sorted(gaps, key=lambda h: gaps[h] + 4 * (gaps[h] % 2))[:2]:
                if gaps[house] <= _NEXT_DOOR:
                    yield (
                        score - 12 - gaps[house] - 4 * (gaps[house] % 2),
                        next(stretch.doors(house)),
                    )


def _streets(index: AddressIndex, reading: Reading) -> dict[Stretch, float]:
    """Each with its likeness, out of 100."""
    street = reading.street
    found: dict[Stretch, float] = {}
    # Mass Ave, King Blvd and "Elm St blue house" hold part of a name, or more than one.
    for stem, score, _ in process.extract(
        street.stem, list(index.stems), scorer=fuzz.WRatio, score_cutoff=72, limit=40
    ):
        for stretch in index.stems[stem]:
            whole = fuzz.ratio(street.spelling, stretch.street.spelling)
            if stem == street.stem or not (street.is_route or stretch.street.is_route):
                found[stretch] = 0.65 * score + 0.25 * whole
    for stretch, edits in index.near(street.spelling).items():
        found[stretch] = max(found.get(stretch, 0), 100 - 10 * edits)
    return found


def _difference(reading: Reading, door: Door) -> str:
    stretch, street = door.stretch, reading.street
    differences = {
        "house number": house_of(door.number) != reading.house,
        "street name": stretch.street.stem != street.stem
        and street.spelling not in stretch.street.other_spellings(),
        "street type or direction": stretch.street.stem == street.stem
        and stretch.street.spelling != street.spelling,
        "unit": bool(door.unit) and door.unit != reading.unit,
        "town or ZIP code": reading.fit(stretch) < 2,
    }
    found = [name for name, differs in differences.items() if differs]
    return f"Differs in {' and in '.join(found)}" if found else "Fits as written"
