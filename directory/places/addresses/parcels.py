"""An assessor's parcels, for a county that keeps no address points."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from directory.places.addresses.columns import ROLES
from directory.places.boundaries.mending import refuse_tangle
from directory.places.readers.features import field_key

_SITE = "(?:situs|site|property|prop|physical|phys|phy|location|loc|parcel|par)"
_STREET_LINE = "(?:full)?(?:streetaddress|address|addres|addr|add|adr)(?:ess|full|line)?1?"
_SITE_HEADINGS = {
    "address": f"{_SITE}{_STREET_LINE}|situs|prop(?:erty)?loc(?:ation)?",
    # A PARCEL_NUM or a SITE_NO is an id, and no house number.
    "number": f"situs(?:number|num|no)|{_SITE}(?:house|hse|street|str|st)(?:number|num|no)",
    "pre_direction": f"{_SITE}(?:pre)?dir",
    "street": f"{_SITE}(?:street|str|st)(?:name|nam|nm)?",
    "suffix": f"{_SITE}(?:(?:street|st)type|suffix|suf|sfx)",
    "post_direction": f"{_SITE}(?:post|suf)dir",
    "unit": f"{_SITE}(?:unit|apt)",
    "city": f"{_SITE}(?:city|cit|town)",
    "state": f"{_SITE}state",
    "postal_code": f"{_SITE}zip(?:code|cd|5)?",
}
_OWNER = "(?:mailing|mail|owner|own|taxpayer|billing|bill)"
_TOWN = {"city": "city", "state": "state", "postal_code": "zip(?:code|5)?"}


def site_headings(headings: Iterable[str]) -> tuple[dict[str, str], list[str]]:
    """The roles that are plainly the site's, and the headings that are not the owner's.

    Beside its own address a parcel has its owner's, where the tax bill goes. Taken for the
    parcel's, that would put a landlord's home at each of the houses that they rent out.
    """
    keys = {field_key(heading): heading for heading in headings}

    def find(pattern: str) -> list[str]:
        return [heading for key, heading in keys.items() if re.fullmatch(pattern, key)]

    site = {role: found[0] for role, pattern in _SITE_HEADINGS.items() if (found := find(pattern))}
    # Some assessors call it LOCATION. Beside a clearer heading, that may be anything.
    clearer = {*ROLES["address"], *ROLES["street"], *ROLES["full_street"]}
    if find("location") and not site.keys() & {"address", "street"} and clearer.isdisjoint(keys):
        site["address"] = find("location")[0]
    if "address" not in site and not {"number", "street"} <= set(site):
        return {role: site[role] for role in _TOWN if role in site}, list(keys.values())
    owners = find(_STREET_LINE)
    if owners or find(_OWNER + _STREET_LINE):
        # A plain CITY goes with the mailing address, unless that has a city of its own.
        for pattern in _TOWN.values():
            owners += [] if find(_OWNER + pattern) else find(pattern)
    return site, [heading for heading in keys.values() if heading not in owners]


def point_inside(polygons: list[Any]) -> tuple[float, float]:
    """The middle of the largest piece, or if that lies outside it, a spot well within."""
    pieces = []
    for rings in polygons:
        arrays = [np.array([(x, y) for x, y, *_ in ring], dtype=float) for ring in rings]
        if not all(np.isfinite(ring).all() for ring in arrays):
            raise ValueError
        if closed := [ring for ring in arrays if len(ring) > 2]:
            if not (shape := shapely.Polygon(closed[0], closed[1:])).is_valid:
                refuse_tangle(np.concatenate(closed))
                # This takes the rings as even and odd, so shells and holes may be in any order.
                shape = shapely.make_valid(shape)
            pieces += list(shapely.get_parts(shapely.get_parts(shape)))
    piece = max(pieces, key=lambda piece: piece.area)
    middle = piece.centroid
    spot = middle if piece.contains(middle) else piece.representative_point()
    return spot.x, spot.y
