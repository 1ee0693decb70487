"""An address with its town, state and ZIP code, as it is looked up."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from directory.places.addresses import usps
from directory.places.addresses.streets import MAX_LENGTH, name_key, split_address
from directory.places.addresses.units import unit_key

_COUNTRY = r"(?:[ ,]+(?:USA?|UNITED STATES(?: OF AMERICA)?))?[ ,]*$"
_ZIP = re.compile(rf"[ ,]*(?:\b([0-9]{{5}})(?:[- ]?[0-9]{{4}})?)?{_COUNTRY}")
# Without a comma, a state's name may be the end of the town's, as in Mount Washington.
_STATE = re.compile(
    rf"(?:^|[ ,]+)({'|'.join(set(usps.STATES.values()))})$|, ?({'|'.join(usps.STATES)})$"
)


@dataclass(frozen=True)
class Query:
    key: str
    unit: str
    city: str
    state: str
    postal_code: str
    line: str = field(default="", compare=False)  # The street address as it was written.
    rest: str = field(default="", compare=False)  # What in it follows the street and unit.


def read_query(address: str, city: str = "", state: str = "", postal_code: str = "") -> Query:
    """The town, state and ZIP code may instead follow the street, or share the town's cell."""
    street = split_address(address)
    town, state = "", state.replace(".", "").strip().upper()
    for text in filter(None, (city, street.rest)):
        head, code, digits = split_state_and_zip(text)
        town = town or head.rpartition(",")[2]
        state, postal_code = state or code, postal_code or digits
    # A spreadsheet drops a ZIP code's leading zeros.
    found = re.match(r"\s*([0-9]{3,5})", postal_code)
    return Query(
        street.key,
        unit_key(street.unit),
        name_key(town),
        usps.STATES.get(state, state if re.fullmatch("[A-Z]{2}", state) else ""),
        found[1].zfill(5) if found else "",
        address,
        street.rest,
    )


@lru_cache(maxsize=4096)
def split_state_and_zip(text: str) -> tuple[str, str, str]:
    """What comes before them, the state's code and the ZIP code. Any may be empty."""
    text, state, digits = " ".join(text[:MAX_LENGTH].upper().replace(".", " ").split()), "", ""
    if found := _ZIP.search(text):
        text, digits = text[: found.start()], found[1] or ""
    if found := _STATE.search(text):
        text, state = text[: found.start()], usps.STATES[found[1] or found[2]]
    return text, state, digits
