import pytest
from django.db.models import RestrictedError

from directory.base.members import enroll
from directory.models import Contact, Point
from directory.sites.models import Facility, Station

PHONE = {"channel": "voice", "address": "(312) 555-0100"}


def form(**fields):
    counts = {"points-TOTAL_FORMS": 1, "points-INITIAL_FORMS": int("id" in fields)}
    point = {"position": 0, "is_confirmed": "on"} | PHONE | fields
    return (
        {"name": "Mill", "slug": "mill"} | counts | {f"points-0-{k}": v for k, v in point.items()}
    )


@pytest.mark.parametrize(
    ("route", "more"),
    [("facilities", {}), ("stations", {}), ("warning-points", {}), ("notifiers", {"code": "AB"})],
)
def test_a_site_is_reached_through_a_contact_that_lives_and_dies_with_it(api, route, more):
    body = {"slug": "mill", "name": "Mill", "points": [PHONE], "groups": ["Mills"]} | more
    made = api.post(f"{route}/", body, format="json")
    assert made.status_code == 201, made.data
    assert api.post(f"{route}/", body, format="json").status_code == 400

    renamed = api.patch(f"{route}/mill/", {"name": "New Mill"}, format="json").data

    contact = Contact.objects.get(pk=made.data["contact"], kind="partner", name="New Mill")
    assert contact.points.dialable().get().address == "+13125550100"
    assert (renamed["groups"], renamed["points"]) == (["mills"], made.data["points"])
    with pytest.raises(RestrictedError):
        contact.delete()
    assert api.delete(f"{route}/mill/").status_code == 204
    assert not Contact.objects.exists()


def test_a_bad_number_is_refused_and_no_contact_is_left_behind(api):
    body = {"slug": "mill", "name": "Mill", "points": [PHONE | {"address": "555-0100"}]}
    answer = api.post("facilities/", body, format="json")

    assert "has no area code" in str(answer.data["points"])
    assert not Contact.objects.exists()


def test_nothing_is_seen_or_named_across_agencies(api, other_agency):
    Station.objects.create(agency=other_agency, slug="theirs", name="Theirs")
    stranger = enroll(other_agency, "stranger", "admin")
    body = {"slug": "ours", "name": "Ours"}

    assert api.get("stations/").data["results"] == []
    answer = api.post("stations/", body | {"monitors": ["theirs"]}, format="json")
    assert list(answer.data) == ["monitors"]
    answer = api.post("notifiers/", body | {"code": "A", "users": [stranger.pk]}, format="json")
    assert list(answer.data) == ["users"]


def test_an_admin_adds_a_facility_and_its_number_on_one_page(agency, browser_as):
    assert browser_as(agency).post("/admin/sites/facility/add/", form()).status_code == 302
    assert Facility.objects.get().contact.points.dialable().get().address == "+13125550100"


def test_an_admin_fixes_a_malformed_number_on_the_facilitys_page(agency, browser_as):
    mill = Facility.objects.create(agency=agency, slug="mill", name="Mill")
    point = mill.contact.points.create(channel="voice", address="555-0100", problem="malformed")
    browser, page = browser_as(agency), f"/admin/sites/facility/{mill.pk}/change/"
    assert "555-0100" in browser.get(page).text

    browser.post(page, form(id=point.pk, contact=mill.contact_id))

    assert Point.objects.dialable().get().address == "+13125550100"


def test_the_list_confirms_numbers_and_deletes_contacts_with_their_sites(agency, browser_as):
    mill = Facility.objects.create(agency=agency, slug="mill", name="Mill")
    mill.contact.points.create(channel="voice", address="+13125550100", confirmed_at=None)
    browser, chosen = browser_as(agency), {"_selected_action": mill.pk, "post": "yes"}

    browser.post("/admin/sites/facility/", chosen | {"action": "confirm_points"})
    assert Point.objects.get().confirmed
    browser.post("/admin/sites/facility/", chosen | {"action": "delete_selected"})
    assert not Contact.objects.exists()
