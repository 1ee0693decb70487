import re

from django.contrib.auth.models import User
from django.test import Client

from directory.base.members import enroll
from directory.models import Agency, Contact, Group, OptOut
from tests.support.factories import make_contact

CONTACTS = "/admin/directory/contact/"


def contact_form(points=(), **fields):
    form = {"name": "Chief", "kind": "staff", "language": "en", "active": "on"} | fields
    form |= {"locations-TOTAL_FORMS": 0, "locations-INITIAL_FORMS": 0}
    form |= {"points-TOTAL_FORMS": len(points)}
    form |= {"points-INITIAL_FORMS": sum("id" in point for point in points)}
    for n, point in enumerate(points):
        form |= {f"points-{n}-{name}": value for name, value in ({"position": 0} | point).items()}
    return form


def test_an_admin_adds_a_contact_and_history_shows_changes_from_the_api_too(
    agency, browser_as, api
):
    browser = browser_as(agency, username="pat")
    point = {"channel": "sms", "address": "859 555 0101", "is_confirmed": "on"}
    assert browser.post(f"{CONTACTS}add/", contact_form([point])).status_code == 302
    contact = Contact.objects.get(agency=agency, points__address="+18595550101")

    api.patch(f"contacts/{contact.pk}/", {"title": "<b>Director</b>", "points": []})

    history = browser.get(f"{CONTACTS}{contact.pk}/history/").text
    assert "&lt;b&gt;Director" in history
    assert "Delete point: sms +18595550101" in history
    assert "pat" in history and "river-admin" in history


def test_a_malformed_published_number_does_not_block_other_edits(agency, browser_as):
    contact = make_contact(agency, voice="555-0101")
    contact.points.update(problem="malformed", confirmed_at=None)
    point = {"id": contact.points.get().pk, "channel": "voice", "address": "555-0101"}
    url = f"{CONTACTS}{contact.pk}/change/"
    browser = browser_as(agency)

    assert browser.post(url, contact_form([point], name="Renamed")).status_code == 302
    assert "no area code" in browser.post(url, contact_form([point | {"is_confirmed": "on"}])).text

    browser.post(url, contact_form([point | {"address": "859-555-0101", "is_confirmed": "on"}]))
    assert contact.points.dialable().get().address == "+18595550101"


def test_search_takes_a_number_as_people_write_it_and_opt_outs_show(agency, browser_as):
    make_contact(agency, "Chief", sms="+18595550101")
    make_contact(agency, "Deputy", sms="+18595550102")
    OptOut.objects.create(agency=agency, channel="sms", address="+18595550101")

    for query in ({"q": "(859) 555-0101"}, {"trouble": "opted_out"}):
        page = browser_as(agency).get(CONTACTS, query).text
        assert "Chief" in page and "OPTED OUT" in page and "Deputy" not in page


def test_admin_shows_and_accepts_one_agency_alone(agency, other_agency, browser_as):
    theirs = make_contact(other_agency, "Their chief", groups=["Their group"])
    browser = browser_as(agency)

    assert "Their" not in browser.get(CONTACTS).text
    assert browser.get(f"{CONTACTS}{theirs.pk}/change/").status_code == 302
    assert browser.get(f"{CONTACTS}{theirs.pk}/history/").status_code == 404
    added = browser.post(f"{CONTACTS}add/", contact_form(groups=[Group.objects.get().pk]))
    assert "Select a valid choice" in added.text


def test_a_viewer_looks_and_does_not_touch(agency, browser_as):
    contact = make_contact(agency)
    browser = browser_as(agency, "viewer")

    assert browser.get(f"{CONTACTS}{contact.pk}/change/").status_code == 200
    assert browser.post(f"{CONTACTS}{contact.pk}/change/", contact_form()).status_code == 403
    assert browser.get("/admin/directory/token/").status_code == 403


def test_a_taken_slug_is_a_form_error(agency, browser_as):
    Group.objects.create(agency=agency, slug="chiefs", name="Chiefs")
    page = browser_as(agency).post("/admin/directory/group/add/", {"slug": "chiefs", "name": "B"})
    assert "Another group has this slug" in page.text


def test_an_admin_adds_a_user_who_can_sign_in_and_a_token_that_works(agency, browser_as):
    browser, login = browser_as(agency), {"username": "sam", "password": "a long pass phrase"}
    browser.post("/admin/directory/membership/add/", login | {"role": "dispatcher"})
    sam = agency.membership_set.get(user__username="sam")
    page = browser.post("/admin/directory/token/add/", {"membership": sam.pk, "role": "viewer"})
    secret = re.search(r"<code>(.*)</code>", page.text)[1]

    assert Client().post("/admin/login/", login).status_code == 302
    assert Client(headers={"Authorization": f"Bearer {secret}"}).get("/api/v1/groups/").json()


def test_an_admin_cannot_take_over_a_user_of_another_agency(agency, other_agency, browser_as):
    enroll(other_agency, "sam", "admin")
    sam = enroll(agency, "sam", "viewer")

    page = browser_as(agency).post(
        f"/admin/directory/membership/{sam.pk}/change/",
        {"role": "viewer", "password": "a long pass phrase"},
    )

    assert "works elsewhere too" in page.text


def test_a_superuser_starts_from_nothing_and_switches_between_agencies(db):
    browser = Client()
    browser.force_login(User.objects.create_superuser("root"))
    assert browser.get("/admin/").status_code == 200
    for slug in ("lake", "hill"):
        form = {"slug": slug, "name": slug, "time_zone": "UTC", "handover_time": "00:00"}
        browser.post("/admin/directory/agency/add/", form | {"same_codes": "[]", "zone_codes": ""})
    make_contact(Agency.objects.get(slug="lake"), "Lake chief")
    assert "Lake chief" not in browser.get(CONTACTS).text

    browser.post("/admin/switch-agency/", {"agency": "lake"})

    assert "Lake chief" in browser.get(CONTACTS).text


def test_an_admin_records_a_need(agency, browser_as):
    browser_as(agency).post(f"{CONTACTS}add/", contact_form([], special_needs=["power"]))
    assert [need.kind for need in agency.contact_set.get().needs.all()] == ["power"]
