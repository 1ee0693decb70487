"""Invented roads in the square town."""

import io
import json

from directory.places.addresses.placing import place_locations
from directory.places.roads.importing import import_roads
from tests.support.factories import make_contact
from warning.demo.streets import grid

MIDDLE = (39.0, -84.5)


def add_roads(agency, middle=MIDDLE):
    import_roads(agency, io.BytesIO(json.dumps(grid(*middle)).encode()))


def live_at(agency, *addresses, **given):
    """Residents, each named for their address, and placed by it."""
    people = [make_contact(agency, address, kind="resident", **given) for address in addresses]
    for person in people:
        person.locations.create(agency=agency, address=person.name)
    place_locations(agency)
    return people


def line_file(*fields, at=MIDDLE):
    """A road for each set of fields, running east, and each five kilometers north of the last."""
    features = [
        {
            "type": "Feature",
            "properties": one,
            "geometry": {
                "type": "LineString",
                "coordinates": [[at[1] + east, at[0] + n * 0.05] for east in (0, 0.01)],
            },
        }
        for n, one in enumerate(fields)
    ]
    return io.BytesIO(json.dumps({"type": "FeatureCollection", "features": features}).encode())
