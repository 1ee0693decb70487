"""A square town, ten kilometers or so across."""

from tests.support.factories import make_contact
from tests.support.shapes import box

CENTRE = (39.0, -84.5)


TOWN = box(-84.55, 38.95, -84.45, 39.05)


def residents(agency, count, **given):
    """In order of distance from the center."""
    return [
        make_contact(agency, f"Resident {n}", kind="resident", at=(39 + n / 2000, -84.5), **given)
        for n in range(count)
    ]
