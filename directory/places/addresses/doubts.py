"""Reasons not to trust the only door that fits: the right one may just have no address point."""

from directory.places.addresses.index import AddressIndex, Door, Stretch, house_of, meters_between
from directory.places.addresses.readings import Reading
from directory.places.models import Result

ONE_COMPLEX_METERS = 500
NEIGHBOR_METERS = 3000  # How far a door may be from the town or ZIP code that was named.
BORDER_METERS = 200  # The same, when the town and the ZIP code both say otherwise.
NEARBY_NUMBERS = 200


class Doubt(Exception):
    """Why an address stays unplaced, in words for an admin."""

    def __init__(self, why: str, result: Result = Result.NOT_FOUND) -> None:
        super().__init__(why)
        self.result = result


def check_other_streets(
    index: AddressIndex, reading: Reading, door: Door, streets: list[Stretch]
) -> None:
    """9 Oak is on Oak St, unless Oak Ct has a 7 and an 11 and may just lack the point for 9."""
    chosen = door.stretch
    if chosen.street.spelling == reading.street.spelling:
        return
    for other in streets:
        if other.street.spelling == chosen.street.spelling:
            continue
        as_written = other.street.spelling == reading.street.spelling
        if reading.house in other.houses:
            # Only a town and a ZIP code together outweigh a far door that is spelled as written.
            sure = sum(reading.agreements(chosen).values()) == 2
            doubt = as_written and (
                not sure or _is_near(index, reading, other.nearest(reading.house))
            )
        else:
            gaps = {house - reading.house for house in other.houses}
            between = bool(gaps & {-2, -4, -6} and gaps & {2, 4, 6})
            doubt = between and reading.fit(other) >= reading.fit(chosen)
        if doubt:
            raise Doubt(f"It could also be on {other.street}.", Result.AMBIGUOUS)


def _is_near(
    index: AddressIndex, reading: Reading, door: Door, meters: int = NEIGHBOR_METERS
) -> bool:
    """Whether the door is in or beside the town or ZIP code that was named."""
    if reading.fit(door.stretch):
        return True
    named = reading.agreements(door.stretch)
    return any(index.meters_to(a, door.position) <= meters for a in named)


def check_other_town(index: AddressIndex, reading: Reading, door: Door) -> None:
    """People name the next town or ZIP code, but that may have a street like this of its own."""
    wrong = {area for area, same in reading.agreements(door.stretch).items() if not same}
    half_right = reading.fit(door.stretch)
    street = door.stretch.street
    rivals = index.streets[street.spelling]
    if not half_right:
        meters = BORDER_METERS if len(wrong) > 1 else NEIGHBOR_METERS
        # A guess at the street on top of one at the town is a guess too many.
        if street.spelling != reading.street.spelling or not _is_near(index, reading, door, meters):
            raise Doubt("The only address like it is in another town or ZIP code.")
        alike = [s for s, edits in index.near(street.spelling).items() if edits == 1]
        rivals = index.stems[street.stem] + [s for s in alike if reading.house in s.houses]
    for other in (s for s in rivals if s.areas & wrong):
        rival = other.nearest(reading.house)
        doubt = abs(house_of(rival.number) - reading.house) <= NEARBY_NUMBERS
        if other.street.spelling == street.spelling:
            runs_on = meters_between(rival.position, door.position) <= ONE_COMPLEX_METERS
            doubt = not runs_on and (doubt or not half_right)
        if doubt:
            raise Doubt(f"The town or ZIP code that it names has its own {other.street}.")
