"""The review of unplaced addresses."""

import io

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from directory.models import Contact, Location
from directory.places import jobs
from directory.places.addresses.importing import import_address_points
from directory.places.admin.addresses import UnplacedAdmin
from directory.places.models import SettledAddress
from tests.directory.places.addresses.test_placing import CASES
from tests.directory.places.files import POINTS, text_file
from tests.directory.spreadsheets.conftest import Office
from tests.support.browser import WCAG

PAGE, SETTLED = "/admin/places/unplacedaddress/", "/admin/places/settledaddress/"
FORT_HILL, NOWHERE = (39.02, -84.56), (None, None)
PEOPLE = "external_id,name,address\n1,Ann,5 Main St\n2,Bob,5 MAIN STREET\n"


@pytest.fixture
def browser(agency, browser_as):
    Office(agency).imports(PEOPLE)
    import_address_points(agency, text_file())
    return browser_as(agency)


def where(name):
    return Location.objects.values_list("latitude", "longitude").get(contact__name=name)


def choice(browser, town="FORT HILL"):
    case = browser.get(PAGE).context["cases"][0]
    [token] = [one.token for one in case.suggestions if town in str(one.door)]
    return {"person": [token for token, _ in case.people], "suggestion": token}


def settle(browser, form, query=""):
    return browser.post(f"{PAGE}settle/{query}", form, follow=True)


def test_one_click_places_everyone_at_an_address_and_outlasts_imports(agency, browser):
    assert "in more than one place" in browser.get(PAGE).text
    assert "Placed 2 people at 5 MAIN ST, FORT HILL 41017" in settle(browser, choice(browser)).text
    assert where("Ann") == where("Bob") == FORT_HILL

    Office(agency).imports(PEOPLE.replace("5 Main St", "5 Main Street") + "3,Cy,5 Main St")
    Location.objects.filter(contact__name="Bob").delete()
    Office(agency).imports("external_id,name,address\n2,Bob,5 Main St.")
    jobs.place_new_addresses()
    # A newcomer may live at the other one.
    assert [where(name) for name in ("Ann", "Bob", "Cy")] == [FORT_HILL, FORT_HILL, NOWHERE]

    import_address_points(agency, text_file(POINTS.replace("39.0200", "39.0300")))
    assert where("Ann") == (39.03, -84.56)
    import_address_points(agency, text_file(POINTS.rpartition("5 MAIN")[0]))
    assert where("Ann") == FORT_HILL


def test_a_choice_ends_when_the_person_moves_or_is_deleted_or_it_is_undone(agency, browser):
    settle(browser, choice(browser))
    Office(agency).imports("external_id,name,address\n1,Ann,9 Unknown Rd")
    jobs.place_new_addresses()
    assert where("Ann") == NOWHERE

    Contact.objects.get(name="Ann").delete()
    assert "Ann" not in browser.get(SETTLED).text
    jobs.discard_leftovers()
    browser.post(SETTLED, {"action": "undo", "_selected_action": SettledAddress.objects.get().pk})
    assert where("Bob") == NOWHERE and not SettledAddress.objects.exists()


@pytest.mark.parametrize(
    ("typed", "said", "position"),
    [
        ("5 Main St, Fort Hill", "Placed 1 person", FORT_HILL),
        ("39.05, -84.52", "Placed 1 person", (39.05, -84.52)),
        ("-84.52, 39.05", "swapped", NOWHERE),
        ("7 Main St", "no address point numbered 7", NOWHERE),
        ("", "type an address", NOWHERE),
    ],
)
def test_one_of_the_people_is_placed_at_what_was_typed(browser, typed, said, position):
    assert said in settle(browser, {"person": choice(browser)["person"][0], "typed": typed}).text
    assert (where("Ann"), where("Bob")) == (position, NOWHERE)


def test_a_page_that_is_out_of_date_places_nobody(agency, browser):
    form = choice(browser)
    assert "at least one person" in settle(browser, form | {"person": []}).text
    import_address_points(agency, text_file(POINTS.replace("39.0200", "39.0300")))
    assert "address points have changed" in settle(browser, form).text
    form = choice(browser)
    Location.objects.filter(contact__name="Bob").update(address="6 Main St")
    assert "changed or placed meanwhile" in settle(browser, form).text
    assert where("Ann") == NOWHERE


def test_only_the_agencys_own_admins_settle_and_undo(agency, other_agency, browser, browser_as):
    form, approver = choice(browser), browser_as(agency, "approver")
    stranger = browser_as(other_agency)
    assert "FORT HILL" in approver.get(PAGE).text and "suggestion" not in approver.get(PAGE).text
    assert settle(approver, form).status_code == 403
    assert "nothing was done" in settle(stranger, form).text and where("Ann") == NOWHERE

    settle(browser, form)
    undo = {"action": "undo", "_selected_action": SettledAddress.objects.first().pk}
    approver.post(SETTLED, undo), stranger.post(SETTLED, undo)
    assert SettledAddress.objects.count() == 2 and "Ann" not in stranger.get(SETTLED).text


def test_settling_the_last_page_leads_to_the_one_before(browser, home, monkeypatch):
    form = choice(browser)
    monkeypatch.setattr(UnplacedAdmin, "list_per_page", 1)
    home("1 First St"), home("2 Second St")
    assert "2 Second St" in settle(browser, form, "?p=3").text


def test_people_without_a_street_are_not_taken_for_a_household(browser, home):
    home("", city="Riverton"), home("", city="Riverton")
    assert [len(case.people) for case in browser.get(PAGE).context["cases"]] == [1, 1, 2]


@pytest.mark.browser
def test_the_page_in_a_browser(tab, agency, home):
    Office(agency).imports((CASES / "addresses.tsv").read_bytes())
    home("120 Main Street", name="<b>Pat</b>", city="Alder Falls", state="KY", postal_code="41901")
    import_address_points(agency, io.BytesIO((CASES / "points.csv").read_bytes()))
    tab.sign_in(agency)
    tab.goto(PAGE)
    assert Axe().run(tab.page, context="#changelist .unplaced", options=WCAG).violations_count == 0

    tab.get_by_label("Place <b>Pat</b>").uncheck()
    tab.press("120 S MAIN ST")
    expect(tab.get_by_text("Placed 1 person at 120 S MAIN ST")).to_be_visible()
    # Enter in the box must not press a suggestion.
    box = tab.get_by_role("region", name="120 Main Street").get_by_role("textbox")
    box.fill("348 N Main St")
    box.press("Enter")
    expect(tab.get_by_text("Placed 1 person at 348 N MAIN ST")).to_be_visible()
    tab.set_viewport_size({"width": 400, "height": 860})
    assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert (where("R47"), where("<b>Pat</b>")) == ((38.9, -84.595), (38.9, -84.59))
