"""What an address means, where only the list of streets and towns can tell."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from directory.places.addresses import typos, units, usps
from directory.places.addresses.index import AddressIndex, Stretch, house_of, town_spelling
from directory.places.addresses.names import STATES, StreetName, street_name
from directory.places.addresses.queries import Query, read_query, split_state_and_zip
from directory.places.addresses.streets import name_key

_WORDS_IN_A_TOWN = 6  # With its state's name.


@dataclass(frozen=True)
class Reading:
    number: str
    street: StreetName
    unit: str
    city: str
    state: str
    postal_code: str

    @cached_property
    def house(self) -> int:
        return house_of(self.number)

    def agreements(self, stretch: Stretch) -> dict[str, bool]:
        """For the town and the ZIP code, where both sides have one: whether it is the same."""
        found = {}
        if self.city and (stretch.city or stretch.postal_city):
            found[self.city] = self.city in (stretch.city, stretch.postal_city)
        if self.postal_code and stretch.postal_code:
            found[self.postal_code] = self.postal_code == stretch.postal_code
        return found

    def fit(self, stretch: Stretch) -> int:
        """2 if neither town nor ZIP code differs, 1 if one still agrees, and otherwise 0."""
        verdicts = self.agreements(stretch).values()
        return 2 if all(verdicts) else int(any(verdicts))


def interpret(index: AddressIndex, query: Query) -> Reading:
    """The query must have a key."""
    query = _with_town_apart(index, query)
    number, street = _parts(query)
    city, state = _town(index, query.city, query.postal_code) or (query.city, "")
    reading = Reading(number, street, query.unit, city, query.state or state, query.postal_code)
    if number[-1] in "NSEW":
        return _with_direction_apart(index, reading)
    if index.spelled(street.spelling):
        return reading
    others = (*_with_unit_apart(reading), *_with_direction_respaced(index, reading))
    return next((other for other in others if index.spelled(other.street.spelling)), reading)


def _parts(query: Query) -> tuple[str, StreetName]:
    number, _, street = query.key.partition(" ")
    if street[1:2] == "/":
        number, street = f"{number} {street[:3]}", street[4:]
    return number, street_name(street)


def _town(index: AddressIndex, name: str, postal_code: str) -> tuple[str, str] | None:
    """The known town that is meant, and the state if its name follows."""
    if not name or name in index.areas:
        return name, ""
    words = name.split()
    for at in range(len(words), max(len(words) - 3, -1), -1):
        town, state = town_spelling(" ".join(words[:at])), " ".join(words[at:])
        if state and state not in STATES:
            continue
        if not town or town in index.towns:
            return index.towns.get(town, ""), STATES.get(state, "")
    # With a ZIP code from far away, a town that is spelled almost alike is another town.
    if not postal_code or postal_code in index.areas:
        written = town_spelling(name)
        near = list(typos.near(written, list(index.towns), 1))
        if len(near) == 1 and typos.is_slip(written, near[0]):
            return index.towns[near[0]], ""
    return None


def _with_town_apart(index: AddressIndex, query: Query) -> Query:
    """19 Sycamore Ln Alder Falls, with no comma."""
    if not query.rest and index.spelled(_parts(query)[1].spelling):
        return query
    head, state, postal_code = split_state_and_zip(query.line)
    words = head.rpartition(",")[2].split()
    for at in range(max(len(words) - _WORDS_IN_A_TOWN, 2), len(words) + 1):
        town = name_key(" ".join(words[at:]))
        # Without a town, the "state" may be the CT of Oak Ct.
        is_place = _town(index, town, postal_code) if town else _is_state(state, postal_code)
        if is_place and town not in STATES.keys() - index.areas.keys():
            line = head.removesuffix(" ".join(words[at:]))
            own = read_query(query.line)
            city = town if own.city == query.city else query.city
            found = read_query(line, city, query.state or state, query.postal_code or postal_code)
            if found.key and (town or not query.rest):
                return found
    return query


def _is_state(state: str, postal_code: str) -> bool:
    street_word = state in usps.SUFFIXES or state in usps.DIRECTIONS
    return bool(state or postal_code) and not street_word


def _with_direction_apart(index: AddressIndex, reading: Reading) -> Reading:
    """120N Main St is on N Main St, but 230E Elm St may be a door of 230 Elm St."""
    street = street_name(f"{reading.number[-1]} {reading.street.key}")
    plain = index.streets.get(reading.street.spelling, [])
    own = any(door.number == reading.number for s in plain for door in s.doors(reading.house))
    if own or reading.street.before or (plain and not index.spelled(street.spelling)):
        return reading
    return replace(reading, number=reading.number[:-1], street=street)


def _with_direction_respaced(index: AddressIndex, reading: Reading) -> list[Reading]:
    """North Gate Dr is Northgate Dr, and the reverse, where there is no plain Gate."""
    street = reading.street
    if street.before and street.stem not in index.stems:
        key = street.before + street.key.partition(" ")[2]
    elif found := re.match(r"(NORTH|SOUTH|EAST|WEST)(\w{3}.*)", street.key):
        key = f"{found[1][0]} {found[2]}"
    else:
        return []
    other = street_name(key)
    alone = not other.before or all(s.street.before for s in index.stems.get(other.stem, ()))
    return [replace(reading, street=other)] if alone else []


def _with_unit_apart(reading: Reading) -> list[Reading]:
    """230 B Elm St and 12 Broadway 2, once they are known to name no street as they stand."""
    words, found = reading.street.key.split(), []
    if len(words) > 1 and re.fullmatch("[A-DF-MO-RT-VX-Z]|REAR", words[0]):
        found.append((words[0], words[1:]))
    for at in range(len(words) - 1, 0, -1):
        tail = words[at:]
        whole = units.length(tail, bare=True) == len(tail) and tail[0] not in usps.DIRECTIONS
        if whole and not reading.street.is_route and tail[0] not in usps.ORDINALS:
            found.append((" ".join(tail), words[:at]))
    return [
        replace(
            reading, street=street_name(" ".join(name)), unit=units.unit_key(unit) + reading.unit
        )
        for unit, name in found
    ]
