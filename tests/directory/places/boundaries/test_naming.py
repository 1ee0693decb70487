import pytest
from django.core.exceptions import ValidationError

from directory.places.boundaries.naming import choose_name_field
from directory.places.readers import read_layer
from tests.directory.places.files import square, topology


def test_an_id_names_a_place_only_if_nothing_else_could():
    def field(**properties):
        zone = {"type": "Polygon", "arcs": [[0]], "id": "Upper", "properties": properties}
        features = read_layer(topology({"zones": [zone]}, square())).features
        return choose_name_field(list(features), "zone", "")

    assert field() == "id"
    with pytest.raises(ValidationError, match="id, AREA_NM"):
        field(AREA_NM="Hilltop")
