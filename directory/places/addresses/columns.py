"""The headings under which GIS offices keep addresses, whole or in parts."""

from collections.abc import Iterable, Mapping

from django.core.exceptions import ValidationError

from directory.places.addresses import usps
from directory.places.addresses.streets import split_address
from directory.places.readers.features import field_key

# In order of preference. They cover NENA's model, the National Address Database, OpenAddresses
# and Esri's site addresses, and the same cut to a shapefile's ten letters.
_HEADINGS = {
    "address": "fulladdress fulladdr fulladdres fulladd addressfull addrfull siteaddress siteaddr "
    "siteaddres streetaddress situsaddress situs address address1 addressline1 addr",
    "number": "addnumber addrnum addnum addressnumber addrnumber housenumber housenum houseno "
    "hsenum streetnumber streetnum stnum number",
    "number_suffix": "addnumsuf addrnumsuf addressnumbersuffix numsuffix",
    "full_street": "stnamfull fullstreetname fullstreet fullstname fullname",
    "pre_direction": "stpredir stnpredir predirection predirectional predir prefixdir prefix prd "
    "direction dir",
    "pre_type": "stpretyp stnpretyp pretype",
    "street": "stname streetname streetnam strname roadname rdname street",
    "suffix": "stpostyp stnpostyp posttype streettype streetsuffix sttype strtype suftype suffix",
    "post_direction": "stposdir stnposdir postdirection postdirectional postdir sufdir suffixdir",
    "unit": "unit unitid unitnumber unitnum apt apartment",
    "city": "incmuni municipality municipali muni city town community msagcomm",
    "postal_city": "postcomm postcity postalcity postalcommunity",
    "state": "state",
    "postal_code": "postcode postalcode zipcode zip zip5",
    "latitude": "latitude lat",
    "longitude": "longitude long lon lng",
    "x": "x pointx xcoord xcoordinate easting",
    "y": "y pointy ycoord ycoordinate northing",
}
ROLES = {role: headings.split() for role, headings in _HEADINGS.items()}
KNOWN = {heading for headings in ROLES.values() for heading in headings}


def read_mapping(text: str, roles: Mapping[str, list[str]] = ROLES) -> dict[str, str]:
    """Read "address=SITE_LOC, city=TOWN_NM"."""
    mapping = {}
    for pair in filter(str.strip, text.split(",")):
        role, _, heading = map(str.strip, pair.partition("="))
        if role.lower() not in roles or not heading:
            raise ValidationError(
                f"Give columns as role=HEADING, not “{pair.strip()}”. Roles: {', '.join(roles)}."
            )
        mapping[role.lower()] = heading
    return mapping


def find_columns(
    headings: Iterable[str], given: Mapping[str, str], roles: Mapping[str, list[str]]
) -> tuple[dict[str, str], str]:
    """Each role that the file fills, with its heading; and a sentence that lists its headings."""
    present = {field_key(heading): heading for heading in headings if heading}
    listing = f"The file has: {', '.join(list(present.values())[:60]) or 'no columns'}."
    claimed = set(map(field_key, given.values()))
    columns = {}
    for role, usual in roles.items():
        options = (
            [field_key(given[role])] if role in given else [k for k in usual if k not in claimed]
        )
        if key := next((key for key in options if key in present), None):
            columns[role] = present[key]
        elif role in given:
            raise ValidationError(f"There is no column “{given[role]}”. {listing}")
    return columns, listing


def choose_columns(headings: Iterable[str], given: Mapping[str, str]) -> dict[str, str]:
    columns, listing = find_columns(headings, given, ROLES)
    has_street = "street" in columns or "full_street" in columns
    if "address" not in columns and not has_street:
        raise ValidationError(
            "No column is plainly the address. Name it as address=HEADING, or its parts as "
            f"number=HEADING, street=HEADING. {listing}"
        )
    return columns


def street_line(cells: Mapping[str, str]) -> str:
    """The whole address if the row has one, or else its parts put together."""
    whole = cells.get("address", "")
    if split_address(whole).key:
        return whole
    # Some offices call the house number alone the address.
    number = (cells.get("number") or whole).removesuffix(".0")
    extra = cells.get("number_suffix", "")
    number += extra if extra.isalpha() else f" {extra}"
    return f"{number} {street_of(cells)}".strip()


def street_of(cells: Mapping[str, str]) -> str:
    if whole := cells.get("full_street"):
        return whole
    name, suffix = cells.get("street", ""), cells.get("suffix", "")
    words = name.upper().split()
    if len(words) > 1 and usps.SUFFIXES.get(words[-1], "") == usps.SUFFIXES.get(suffix.upper()):
        suffix = ""
    before = (cells.get("pre_direction", ""), cells.get("pre_type", ""))
    return " ".join(filter(None, (*before, name, suffix, cells.get("post_direction", ""))))
