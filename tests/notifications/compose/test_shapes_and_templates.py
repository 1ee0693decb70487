"""Audiences by distance, wind and street; templates that carry their own; complete words."""

import io
from itertools import product

import pytest

from directory.models import Group
from directory.places.addresses.importing import import_address_points
from notifications.content import parts
from notifications.content.segments import costly_characters, count_segments
from notifications.models import Template
from tests.support.factories import make_contact
from tests.support.roads import add_roads, live_at
from tests.support.town import TOWN, residents

pytestmark = pytest.mark.outbox_only
HERE = {"latitude": 39, "longitude": -84.5}


def names(sent):
    return {one["name"] for one in sent.get("recipients/")["results"]}


@pytest.mark.parametrize(
    ("radius", "people"), [({"miles": 0.1}, 3), ({"feet": 200}, 2), ({"meters": 10}, 1)]
)
def test_a_radius_is_in_any_unit(agency, desk, radius, people):
    residents(agency, 5)  # 56 meters apart.
    assert desk.preview(to={"circle": HERE | radius})["recipients"] == people


@pytest.mark.parametrize("wind", ["NW", "nw", 315])
def test_a_wedge_lies_downwind_and_holds_whoever_is_close_upwind(agency, desk, wind):
    for name, north, east in (("SE", -5, 6), ("NW", 5, -6), ("E", 0, 9), ("beside", 1, -1)):
        make_contact(agency, name, kind="resident", at=(39 + north / 1000, -84.5 + east / 1000))
    sent = desk.send(to={"wedge": HERE | {"miles": 1, "wind_from": wind}})
    assert names(sent) == {"SE", "beside"} and sent.to["hazard"] == HERE


def test_a_stretch_of_street_takes_its_own_homes_however_far_back(agency, desk):
    add_roads(agency)
    lane = b"address,latitude,longitude\n460 Gantry St,39.003,-84.5048\n"
    import_address_points(agency, io.BytesIO(lane))
    live_at(
        agency, "150 Gantry St", "451 Gantry St", "460 Gantry St", "550 Gantry St", "450 Kiln St"
    )

    def stretch(**more):
        return names(desk.send(to={"street": {"name": "gantry"} | more}))

    assert stretch(start="Cedar Ave", end="598") == {f"{n} Gantry St" for n in (451, 460, 550)}
    assert len(stretch()) == 4


@pytest.mark.parametrize(
    ("to", "words"),
    [
        ({"circle": HERE}, "Give one distance"),
        ({"circle": HERE | {"miles": 1, "feet": 10}}, "Give one distance"),
        ({"wedge": HERE | {"miles": 1, "wind_from": "up"}}, "wind_from"),
        ({"street": {"name": "Gantrey St"}}, "Did you mean Gantry St"),
        ({"street": {"name": "Gantry St", "start": "100"}}, "both ends"),
        ({"street": {"name": "Gantry St", "start": "100", "end": "9000"}}, "no number 9000"),
        ({"street": {"name": "Gantry St", "start": "100", "end": "Kiln St"}}, "does not meet"),
    ],
)
def test_a_shape_that_cannot_be_drawn_is_refused(agency, desk, to, words):
    add_roads(agency)
    response = desk.request(to=to)
    assert response.status_code == 400 and words in str(response.data)


def test_values_are_translated_with_the_template(agency, desk):
    Template.objects.create(
        agency=agency,
        slug="go",
        name="Go",
        text="Leave because of {hazard}. Go to {shelter} on {street}.",
        translations={"es": "Salga por {hazard}. Vaya a {shelter} en {street}."},
    )
    values = {"hazard": "a gas leak", "shelter": "the high school", "street": "Elm St"}
    body = {"text": None, "template": "go", "values": values, "to": {"area": TOWN}}

    lacking = desk.preview(**body)
    whole = desk.preview(**body, translated_values={"es": {"shelter": "la escuela"}})

    assert [one for one in lacking["warnings"] if "in English" in one] == [
        "The es version has “the high school” in English."
    ]
    assert "Salga por una fuga de gas. Vaya a la escuela en Elm St." in whole["texts"]["es"]["sms"]


def test_a_template_carries_its_audience_and_channels(agency, api, desk):
    residents(agency, 2, groups=["plant"])
    made = {"slug": "t", "name": "T", "text": "Go.", "groups": ["plant"], "channels": ["voice"]}
    assert api.post("templates/", made).status_code == 201
    body = {"text": None, "channels": None, "template": "t"}

    sent = desk.send(**body)
    assert (sent.to, sent.channels) == ({"groups": ["plant"]}, ["voice"])

    Group.objects.all().delete()
    assert "the template has none" in str(desk.request(**body).data)


def test_every_built_message_is_complete_and_fits_three_segments():
    place = parts.around("8150 Holton Dr", parts.distance(0.5, "miles"))
    for hazard, action in product(*parts.lexicon().values()):
        built = parts.build(hazard, place, action)
        assert parts.missing_from(built.en) == []
        for text in built:
            assert costly_characters(text) == [] and count_segments(f"{'x' * 60}: {text}") <= 3


@pytest.mark.parametrize(
    ("text", "missing"),
    [
        ("Chlorine leak on Elm St. Go indoors now.", 0),
        ("Evacuate.", 3),
        ("Gas leak at 12 Oak Ave.", 2),
    ],
)
def test_what_a_text_lacks_is_noticed(text, missing):
    assert len(parts.missing_from(text)) == missing
