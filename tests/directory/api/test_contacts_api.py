import pytest

from directory.models import Contact, Group, OptOut
from tests.support.factories import make_contact

OFFICER = {
    "name": "Duty officer",
    "groups": ["em-staff"],
    "latitude": 39.08,
    "longitude": -84.51,
    "points": [
        {"channel": "sms", "address": "(859) 555-0101"},
        {"channel": "voice", "address": "859.555.0102 ext. 22"},
        {"channel": "email", "address": "Duty@Example.org"},
    ],
}


def test_a_contact_is_stored_tidily_in_order_and_confirmed(api):
    response = api.post("contacts/", OFFICER)

    assert response.status_code == 201
    contact = api.get(f"contacts/{response.data['id']}/").json()
    assert [(p["address"], p["extension"], p["confirmed"]) for p in contact["points"]] == [
        ("+18595550101", "", True),
        ("+18595550102", "22", True),
        ("duty@example.org", "", True),
    ]
    assert (contact["groups"], contact["latitude"]) == (["em-staff"], 39.08)


def test_what_is_read_can_be_written_back(api):
    contact = api.post("contacts/", OFFICER).json()
    assert api.put(f"contacts/{contact['id']}/", contact).json() == contact


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"points": [{"channel": "sms", "address": "555-0101"}]}, "points", "no area code"),
        ({"points": [{"channel": "sms", "address": "859-5550-0101"}]}, "points", "too many"),
        ({"points": [{"channel": "sms", "address": "8.59556E+09"}]}, "points", "rounded"),
        ({"points": [{"channel": "email", "address": "nobody"}]}, "points", "not an email"),
        ({"points": [{"channel": "fax", "address": "8595550101"}]}, "points", "fax"),
        ({"latitude": 123}, "latitude", "90"),
        ({"longitude": None}, "longitude", "both"),
        ({"groups": ["fine", "!!!"]}, "groups", "letters"),
        ({"language": "Spanish"}, "language", "en or es"),
        ({"grups": []}, "grups", "Unknown field"),
    ],
)
def test_bad_input_names_its_field_and_creates_nothing(api, change, field, words):
    response = api.post("contacts/", OFFICER | change)

    assert response.status_code == 400
    assert words in str(response.data[field])
    assert not Contact.objects.exists()
    assert not Group.objects.exists()


def test_an_opt_out_outlives_the_contact(api, agency):
    OptOut.objects.create(agency=agency, channel="sms", address="+18595550101")
    api.delete(f"contacts/{api.post('contacts/', OFFICER).data['id']}/")

    points = api.post("contacts/", OFFICER).data["points"]

    assert [point["opted_out"] for point in points] == [True, False, False]


def test_a_slug_is_unique_within_an_agency_only(api, other_agency, api_as):
    group = {"slug": "chiefs", "name": "Chiefs"}
    assert api.post("groups/", group).status_code == 201
    assert "slug" in api.post("groups/", group).data
    assert api_as(other_agency).post("groups/", group).status_code == 201


def test_lists_come_in_pages(api, agency):
    names = [make_contact(agency, f"Person {n}").name for n in range(5)]

    page, seen = {"next": "contacts/?limit=2"}, []
    while page["next"]:
        page = api.get(page["next"]).json()
        seen += [row["name"] for row in page["results"]]

    assert seen == names
