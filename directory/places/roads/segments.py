"""A road file's features as segments, each with a name, a rank and a range for either side."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely
from django.core.exceptions import ValidationError

from directory.places.addresses import usps
from directory.places.addresses.columns import ROLES as ADDRESS_ROLES
from directory.places.addresses.columns import find_columns, street_of
from directory.places.addresses.names import in_title_case
from directory.places.addresses.streets import name_key
from directory.places.models import Road
from directory.places.readers.features import DAMAGED, MALFORMED, Feature
from directory.places.readers.projection import Projector
from directory.places.readers.shapes import members
from directory.places.region import Region

_STREET = ("pre_direction", "pre_type", "street", "suffix", "post_direction")
# TIGER's and NENA's headings, and then others' own. Each is tried with the side at either end.
_OF_A_SIDE = {
    "from": "fromhn fromadd fromaddr fromaddress from fadd faddr low lowaddr addfrom addrfrom fr",
    "to": "tohn toadd toaddr toaddress to tadd taddr high highaddr addto addrto",
    "parity": "parity",
    "postal_code": "zip postcode zipcode zip5",
    "city": "incmuni a3 muni municipality city town msagcomm community",
    "postal_city": "postcomm",
}
_SIDES = {"left": ("l", "left", "lt", "lf"), "right": ("r", "right", "rt")}
ROLES = {
    "full_street": [*ADDRESS_ROLES["full_street"], "fullstname", "completestreetname"],
    **{role: ADDRESS_ROLES[role] for role in _STREET},
    "pre_modifier": ["stpremod"],
    "separator": ["stpresep"],
    "post_modifier": ["stposmod"],
    "name": ["name", "label", "stlabel", "road"],
    "alias": ["alias", "altname", "alias1"],
    "class": ["roadmtfcc", "mtfcc", "roadclass", "rdclass", "funcclass", "class", "highway"],
    "is_road": ["roadflg"],
    **{role: ADDRESS_ROLES[role] for role in ("city", "postal_code")},
    **{
        f"{side}_{part}": [h for w in words.split() for s in marks for h in (s + w, w + s)]
        for side, marks in _SIDES.items()
        for part, words in _OF_A_SIDE.items()
    },
}
_RANKS = {
    Road.Rank.HIGHWAY: r"S1100|primary|interstate|freeway|expressway|motorway|trunk",
    Road.Rank.MAIN: r"S1200|secondary|arterial|highway|collector",
}
_NO_NAME = re.compile(r"(?i)(?:unnamed|unknown|no ?name|n/?a|none)(?: (?:road|rd|street|st))?")
_HIGHEST = 999_999


class Segment(NamedTuple):
    name: str
    rank: int
    line: bytes
    left: str
    right: str


class NotARoad(Exception):
    """A stream, a railroad or a border, which TIGER's edges have beside the roads."""


def choose_columns(headings: Iterable[str], given: Mapping[str, str]) -> dict[str, str]:
    columns, listing = find_columns(headings, given, ROLES)
    if {"street", "name"} & set(given) and "full_street" not in given:
        columns.pop("full_street", None)
    if "name" in given and "street" not in given:
        columns.pop("street", None)
    if not {"full_street", "street", "name"} & set(columns):
        raise ValidationError(
            f"No column is plainly the street's name. Name it as full_street=HEADING. {listing}"
        )
    return columns


def holds_lines(features: list[Feature]) -> bool:
    try:
        return any(_paths(feature.geometry) for feature in features)
    except MALFORMED:
        return False


def read_segments(
    feature: Feature, columns: Mapping[str, str], project: Projector, region: Region
) -> list[Segment]:
    """One for each of its names. Raises ValueError with the reason, if it cannot be used."""
    cells = {role: feature.fields.get(heading, "") for role, heading in columns.items()}
    if cells.get("is_road", "").upper() == "N":
        raise NotARoad
    line = _line(feature, project, region).wkb
    kind = cells.get("class", "")
    ranks = (rank for rank, words in _RANKS.items() if re.search(words, kind, re.I))
    rank = next(ranks, Road.Rank.LOCAL).value
    numbers = {side: _numbers(cells, side) for side in _SIDES}
    left = _side(cells, "left", numbers["left"], numbers["right"])
    right = _side(cells, "right", numbers["right"], numbers["left"])
    name, alias = _tidy(_name(cells)), _tidy(cells.get("alias", ""))
    others = [Segment(alias, Road.Rank.ALIAS.value, line, left, right)]
    return [Segment(name, rank, line, left, right), *(others if alias not in ("", name) else [])]


def _name(cells: Mapping[str, str]) -> str:
    if cells.get("full_street") or not cells.get("street"):
        return cells.get("full_street") or cells.get("name", "")
    parts = {**cells, "pre_type": f"{cells.get('pre_type', '')} {cells.get('separator', '')}"}
    for end in ("pre_direction", "post_direction"):
        # A column named Direction is as often which way the traffic goes.
        if parts.get(end, "").upper().replace(".", "") not in usps.DIRECTIONS:
            parts[end] = ""
    return f"{cells.get('pre_modifier', '')} {street_of(parts)} {cells.get('post_modifier', '')}"


def _tidy(name: str) -> str:
    name = " ".join(name.split())[:200]
    if _NO_NAME.fullmatch(name):
        return ""
    return in_title_case(name.upper()) if name in (name.upper(), name.lower()) else name


def _paths(geometry: Any) -> list[Any]:
    return [
        path
        for part in members(geometry)
        if part["type"] in ("LineString", "MultiLineString")
        for path in (part["coordinates"] if "Multi" in part["type"] else [part["coordinates"]])
    ]


def _line(feature: Feature, project: Projector, region: Region) -> shapely.Geometry:
    try:
        paths = [np.array([one[:2] for one in path], float) for path in _paths(feature.geometry)]
        paths = [project(path).round(7) for path in paths if len(path) > 1]
        corners = [corner for path in paths for corner in (path.min(0), path.max(0))]
        fault = next(filter(None, (region.fault(x, y) for x, y in corners)), "")
    except MALFORMED:
        raise ValueError(DAMAGED) from None
    if fault or not paths:
        raise ValueError(fault or feature.fault or "It is not a line.")
    line = shapely.LineString(paths[0])
    if len(paths) > 1:
        line = shapely.line_merge(shapely.MultiLineString(paths), directed=True)
    if not line.length:
        raise ValueError("Its line has no length.")
    return line


def _house_number(text: str) -> int | None:
    text = re.sub(r"(?<=\d)(?:[, ](?=\d{3}\b)|[A-Za-z]$)", "", unicodedata.normalize("NFKC", text))
    try:
        number = float(text)
    except ValueError:
        return None
    return int(number) if number.is_integer() and number < _HIGHEST else None


def _numbers(cells: Mapping[str, str], side: str) -> tuple[int, int] | None:
    """An empty side is blank, 0 or -1."""
    first, last = (_house_number(cells.get(f"{side}_{end}", "")) for end in ("from", "to"))
    if first is None or last is None or min(first, last) < 0 or first == last == 0:
        return None
    # A street may begin at 0, but one that ends there has only its first number filled in.
    return first, last or first


def unread_number(feature: Feature, columns: Mapping[str, str]) -> str:
    """One end of a range that cannot be counted along a street, such as 37-12. Or empty."""
    ends = (
        feature.fields.get(h, "") for role, h in columns.items() if role.endswith(("_from", "_to"))
    )
    return next((text for text in ends if text and _house_number(text) is None), "")


def _side(
    cells: Mapping[str, str], side: str, own: tuple[int, int] | None, other: tuple[int, int] | None
) -> str:
    numbers, parity = "", cells.get(f"{side}_parity", "")[:1].upper()
    if own:
        first, last = own
        odd = {"O": 1, "E": 0}.get(parity)
        if odd is None and parity != "B" and first % 2 == last % 2:
            odd = first % 2
        elif odd is None and parity != "B" and other and other[0] % 2 == other[1] % 2:
            odd = 1 - other[0] % 2
        if odd is not None and first != last:
            inward = 1 if first < last else -1
            first, last = first + inward * (first % 2 != odd), last - inward * (last % 2 != odd)
        numbers = f"{first} {last} {1 if odd is None else 2}"
    code, city, postal_city = (
        cells.get(f"{side}_{part}") or cells.get(part, "")
        for part in ("postal_code", "city", "postal_city")
    )
    digits = re.match(r"[0-9]{3,5}", code)
    code = digits[0].zfill(5) if digits and digits[0] not in ("99999", "00000") else ""
    towns = (re.sub("^UNINCORPORATED.*", "", name_key(town)) for town in (city, postal_city))
    return "|".join([numbers, code, *towns]).rstrip("|")
