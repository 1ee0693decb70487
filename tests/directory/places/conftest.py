import pytest

from directory.models import Place
from tests.directory.places.files import square
from tests.support.factories import make_contact


@pytest.fixture
def county(agency):
    geometry = {"type": "Polygon", "coordinates": [square(-84.7, 38.8, 0.4)]}
    return Place.objects.create(
        agency=agency, slug="river", name="River County", kind="county", geometry=geometry
    )


@pytest.fixture
def home(agency):
    """home(address, …) is a new resident's location."""

    def make(address, of=agency, name="Resident", **fields):
        return make_contact(of, name).locations.create(agency=of, address=address, **fields)

    return make
