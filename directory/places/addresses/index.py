"""An agency's streets, towns and doors in memory, to be searched however they are spelled."""

import math
import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from directory.formats.geometry import METERS_PER_DEGREE, meters_from
from directory.places.addresses import typos, usps
from directory.places.addresses.names import StreetName, street_name
from directory.places.addresses.streets import name_key, split_address
from directory.places.addresses.units import unit_key

Position = tuple[float, float]  # Latitude, longitude.
_KEY = re.compile(r"(\S+(?: \d/\d)?) (.+)")


@dataclass(eq=False)
class Stretch:
    """The part of a street that lies in one town and ZIP code."""

    street: StreetName
    city: str
    postal_city: str
    state: str
    postal_code: str
    # One entry a door in each: an object for every door would take far more memory.
    houses: "array[int]" = field(default_factory=lambda: array("i"))
    labels: list[tuple[str, str]] = field(default_factory=list)
    latitudes: "array[float]" = field(default_factory=lambda: array("d"))
    longitudes: "array[float]" = field(default_factory=lambda: array("d"))

    @property
    def areas(self) -> set[str]:
        return {self.city, self.postal_city, self.postal_code} - {""}

    @property
    def town(self) -> str:
        return " ".join(map(_town_word, (self.city or self.postal_city).split()))

    def add(self, number: str, unit: str, latitude: float, longitude: float) -> None:
        label, houses = _label(number, unit)
        for house in houses:
            self.houses.append(house)
            self.labels.append(label)
            self.latitudes.append(latitude)
            self.longitudes.append(longitude)

    def doors(self, house: int) -> Iterator["Door"]:
        """230 has the doors 230, 230B and 230 1/2, and their units."""
        at = -1
        for _ in range(self.houses.count(house)):
            at = self.houses.index(house, at + 1)
            yield Door(*self.labels[at], (self.latitudes[at], self.longitudes[at]), self)

    def nearest(self, house: int) -> "Door":
        return next(self.doors(min(self.houses, key=lambda other: abs(other - house))))


class Door(NamedTuple):
    number: str
    unit: str
    position: Position
    stretch: Stretch

    def __str__(self) -> str:
        stretch, unit = self.stretch, f" #{self.unit}" if self.unit else ""
        place = f"{stretch.town} {stretch.postal_code}".strip()
        return f"{self.number} {stretch.street}{unit}, {place}".removesuffix(", ")


class AddressIndex:
    def __init__(self, points: Iterable[tuple[Any, ...]], more: Iterable[Stretch] = ()) -> None:
        """Each point has the fields of a `Candidate`."""
        self.streets: dict[str, list[Stretch]] = defaultdict(list)  # By their own spelling.
        self.shortened: dict[str, list[Stretch]] = defaultdict(list)  # By their other spellings.
        self.stems: dict[str, list[Stretch]] = defaultdict(list)
        self.areas: dict[str, list[Stretch]] = defaultdict(list)  # By town and by ZIP code.
        self.words = {*usps.IN_FULL.values(), *usps.SUFFIXES}  # Those that are not misspelled.
        for stretch in (*_stretches(points), *more):
            self.streets[stretch.street.spelling].append(stretch)
            self.stems[stretch.street.stem].append(stretch)
            self.words.update(stretch.street.words)
            for spelling in stretch.street.other_spellings():
                self.shortened[spelling].append(stretch)
            for area in stretch.areas:
                self.areas[area].append(stretch)
        towns = [(town_spelling(area), area) for area in self.areas if not area.isdecimal()]
        # Where there is both a Union and a Union Twp, each goes only by its own name.
        counts = Counter(spelling for spelling, _ in towns)
        self.towns = {spelling: area for spelling, area in towns if counts[spelling] == 1}
        self._spellings = list(self.streets | self.shortened)
        self.near = lru_cache(maxsize=4096)(self._near)
        self._coordinates = lru_cache(maxsize=64)(self._find_coordinates)

    def spelled(self, spelling: str) -> list[Stretch]:
        """The streets that may be written so, in full or not."""
        return [*self.streets.get(spelling, ()), *self.shortened.get(spelling, ())]

    def _near(self, spelling: str) -> dict[Stretch, int]:
        """The streets that are spelled almost so, and by how many letters each differs."""
        found = sorted(typos.near(spelling, self._spellings, 2).items(), key=lambda f: -f[1])
        return {stretch: count for other, count in found for stretch in self.spelled(other)}

    def meters_to(self, area: str, position: Position) -> float:
        """From a position to the nearest door of a town or ZIP code."""
        if area not in self.areas:
            return math.inf
        origin = shapely.Point(position[::-1])
        return float(meters_from(origin, *self._coordinates(area)).min())

    def _find_coordinates(self, area: str) -> tuple[Any, Any]:
        xs = np.concatenate([stretch.longitudes for stretch in self.areas[area]])
        return xs, np.concatenate([stretch.latitudes for stretch in self.areas[area]])


def meters_between(one: Position, other: Position) -> float:
    east = (one[1] - other[1]) * math.cos(math.radians(one[0]))
    return math.hypot(east, one[0] - other[0]) * METERS_PER_DEGREE


def house_of(number: str) -> int:
    """The 230 of 230B."""
    digits = re.search(r"[0-9]{1,9}", number)
    return int(digits[0]) if digits else 0


@lru_cache(maxsize=16384)
def houses_in(number: str) -> range:
    """A building numbered 12-14 is both. In 37-12, the hyphen is part of one number."""
    first = house_of(number)
    last = house_of(number.partition("-")[2])
    return range(first, (last if last - first in (2, 4, 6) else first) + 1, 2)


def town_spelling(town: str) -> str:
    words = re.sub(r"^(CITY|TOWN|VLG|BOROUGH|TWP) OF | (TWP|BORO|BOROUGH)$", "", town).split()
    if len(words) > 1 and words[0] in ("NO", "SO"):
        words[0] = words[0][0]
    if len(words) > 1 and words[0] == "PRT":
        words[0] = "PT"  # Pt. is short for Port as well as Point.
    return "".join(map(_town_word, words))


def _town_word(word: str) -> str:
    return "SAINT" if word == "ST" else usps.IN_FULL.get(word, word)


@lru_cache(maxsize=16384)
def _label(number: str, unit: str) -> tuple[tuple[str, str], range]:
    return (number, unit_key(unit)), houses_in(number)


def _stretches(points: Iterable[tuple[Any, ...]]) -> list[Stretch]:
    found: dict[tuple[str, ...], Stretch] = {}
    for key, own_unit, city, postal_city, state, postal_code, latitude, longitude in points:
        for number, text in _numbers_and_streets(key):
            street, unit = _read_again(text)
            place = (street, city, postal_city, state, postal_code)
            if place not in found:
                towns = name_key(city), name_key(postal_city)
                found[place] = Stretch(street_name(street), *towns, state, postal_code)
            found[place].add(number, own_unit or unit, latitude, longitude)
    return list(found.values())


def _numbers_and_streets(key: str) -> Iterator[tuple[str, str]]:
    if parts := _KEY.fullmatch(key):
        number, street = parts.groups()
        yield number, street
        # An earlier release stored 5,409 Quarry Rd as house 5 on 409 Quarry Rd.
        if len(number) < 3 and re.match(r"\d{3} ", street):
            digits, *words = street.split()
            if any(word not in usps.DIRECTIONS and word not in usps.TYPES for word in words):
                yield number + digits, " ".join(words)


@lru_cache(maxsize=16384)
def _read_again(street: str) -> tuple[str, str]:
    """A stored key was made by the rules of its day, which may have left a unit in it."""
    address = split_address(f"1 {street}")
    return address.street_key or street, address.unit
