"""An admin teaches a layout, and maps the natures that met no procedure."""

import pytest

from warning.cad import teaching
from warning.cad.models import Layout, Synonym
from warning.cad.parsing import parse_layout
from warning.cad.unmatched import unmatched

pytestmark = pytest.mark.outbox_only
TEACH, UNMATCHED = "/admin/cad/layout/add/", "/admin/cad/unmatchednature/"


@pytest.mark.parametrize(
    ("form", "marks"),
    [
        ("{nature};{address};ELKTON;{text}", "nature address - text"),
        ("4127:CAD:{nature};{address};ELKT;{text}", "- - nature address - text"),
        ("E1 | {address} | | {nature} | {text}", "- address - nature text"),
        ("{nature} / {address} / 13:45 / {text}", "nature address - text"),
        ("{nature}\n{address}\nELKTON\n{text}", "nature address - text"),
        ("{nature}\t\t{address}\t{text}", "nature - address text"),
        (
            "Rig: E1\nWhat happened: {nature}\nWhere: {address}\nMore: {text}",
            "- nature address text",
        ),
        ("Sit Found: {nature} Scene Pos: {address} Log: {text}", "nature address text"),
        ("WHAT={nature}*WHERE={address}*LOG={text}", "nature address text"),
        ("{nature}; At: {address}; {text}", "nature address text"),
    ],
)
def test_a_layout_learned_from_one_page_reads_another(form, marks):
    sample = form.format(nature="BARN FIRE", address="410 MILL RD", text="smoke showing")
    parts = teaching.split(sample, teaching.likely_separators(sample))
    pattern, labels = teaching.layout_of(parts, [mark.strip("-") for mark in marks.split()])

    other = {
        "nature": "MVA W/INJ",
        "address": "I-75 AND KYLES LN",
        "text": "bus; 20 aboard, 1/2 hurt",
    }
    assert parse_layout(form.format(**other), pattern, labels) == other
    assert parse_layout("Call the desk about the barge", pattern, labels) == {}


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"mark": ["nature", "", "text"]}, "Mark the nature and the address."),
        ({"name": ""}, "Give the layout a name."),
        ({"name": "KCECC"}, "has this name"),
        ({"page": "FIRE;;hot"}, "no nature or no address"),
        ({"page": "x;" * 200}, "over 100 parts"),
        ({"page": "x" * 6000}, "at most 5,000 characters"),
    ],
)
def test_a_layout_that_could_not_work_is_refused_and_the_page_is_kept(
    kenton, browser_as, given, said
):
    form = {"page": "FIRE;4 ELM ST;hot", "at": "semicolon", "name": "New", "step": "save"}
    form |= {"mark": ["nature", "address", "text"]} | given
    shown = browser_as(kenton.agency).post(TEACH, form).text
    assert said in shown and form["page"] in shown
    assert Layout.objects.count() == 1


def test_only_the_agencys_admin_maps_a_nature(kenton, other_agency, browser_as):
    kenton.report(nature="<b>SIG 9</b>")
    form = {"nature": "<b>SIG 9</b>", "situation": "wmd"}
    dispatcher, stranger = browser_as(kenton.agency, "dispatcher"), browser_as(other_agency)
    assert "&lt;b&gt;SIG 9" in dispatcher.get(UNMATCHED).text
    assert "SIG 9" not in stranger.get(UNMATCHED).text
    assert [dispatcher.post(path, form).status_code for path in (UNMATCHED, TEACH)] == [403, 403]
    assert "Choose the situation" in stranger.post(UNMATCHED, form, follow=True).text
    assert not Synonym.objects.filter(scope="whole").exists()


def test_a_routine_nature_leaves_the_list_and_its_narrative_still_pages(kenton, browser_as):
    for nature in ("Fall", "FALL", "LOCKOUT", "HAZMAT"):
        kenton.report(nature=nature)
    assert [(row.nature.upper(), row.count) for row in unmatched(kenton.agency)] == [
        ("FALL", 2),
        ("LOCKOUT", 1),
    ]
    browser_as(kenton.agency).post(UNMATCHED, {"nature": "FALL", "routine": "Routine"})
    assert [row.nature for row in unmatched(kenton.agency)] == ["LOCKOUT"]
    assert kenton.dispatch("FALL", at="Main St", text="Worker fell into a trench")


@pytest.mark.browser
@pytest.mark.slow
def test_an_admin_teaches_a_layout_and_maps_its_nature(tab, kenton, source, mail):
    page = "26-004127|E1 M2|{}|410||MILL|RD|ELKTON|caller is outside"
    tab.sign_in(kenton.agency)
    tab.goto(f"/admin/cad/source/{source.pk}/try/")
    tab.get_by_label("Message").fill(page.format("LAB CALL"))
    tab.press("Try it")
    tab.press("Teach this layout")
    tab.wait_for_selector("select[name=mark]")
    for n, mark in enumerate(["nature", *["address"] * 4, "city"], 3):
        tab.select_option(f"#mark{n}", mark)
    tab.press("Show how it is read")
    tab.get_by_label("Name of this layout").fill("Fire CAD")
    tab.check("teach-layout")
    tab.press("Save the layout")
    tab.get_by_text("are now read").wait_for()

    incident, pages = mail(page.format("METH LAB"))
    assert (incident.number, incident.address, len(pages)) == ("26-004127", "410 MILL RD", 1)
    for n, nature in enumerate(["UTILITY", "SICK PERSON", "SICK PERSON"]):
        assert mail(page.format(nature).replace("4127", f"500{n}"))[1] == []
    tab.goto(UNMATCHED)
    tab.check("unmatched-natures")
    tab.get_by_role("row", name="UTILITY", exact=False).last.get_by_role(
        "button", name="Map"
    ).click()
    tab.get_by_text("From now on").wait_for()
    assert "utility outage" in mail(page.format("Utility").replace("4127", "6000"))[1][0]
    tab.goto("/admin/cad/synonym/?q=UTILITY")
    tab.get_by_text("Plane Crash: the words").click()
    assert tab.get_by_text("emergency landing").is_visible()
