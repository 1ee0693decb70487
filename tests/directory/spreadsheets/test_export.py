import csv
import io

import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from directory.base.groups import groups_named
from directory.models import Contact, OptOut, Point
from directory.sites.models import Facility, Station
from directory.spreadsheets.rows.values import tidy
from tests.support.factories import make_contact

letters = st.sampled_from([*"=+-@'\",;|\\:# \tx1é中", "\n", ":::"]) | st.characters(
    categories=["L", "N", "P", "S"]
)
paragraphs = st.lists(letters, max_size=8).map("".join).map(str.strip)
lines = paragraphs.map(tidy)
phones = st.sampled_from(["+18595550101", "+18595550102", "+442079460101"])
points = st.one_of(
    st.tuples(st.just("sms"), phones, st.just(""), st.sampled_from(["", "landline"])),
    st.tuples(st.just("voice"), phones, st.sampled_from(["", "12", "ww3#"]), st.just("")),
    st.just(("email", "-o'neil|x@example.org", "", "bouncing")),
    st.tuples(st.just("voice"), lines.map("555-{}?".format), st.just(""), st.just("malformed")),
)
locations = st.builds(
    lambda where, at: where | dict(zip(("latitude", "longitude"), at, strict=True)),
    st.fixed_dictionaries(dict.fromkeys(("label", "address", "city", "postal_code"), lines)),
    st.just((None, None)) | st.tuples(st.floats(25, 49), st.floats(-124, -67)),
).filter(lambda location: any(location.values()))
contacts = st.fixed_dictionaries(
    {
        "name": st.just("Jo") | lines.filter(bool),
        "kind": st.sampled_from(Contact.Kind.values),
        "title": lines,
        "notes": paragraphs,
        "language": st.sampled_from(["en", "zh-Hant"]),
        **dict.fromkeys(("active", "routine_opt_in", "invented", "keyed"), st.booleans()),
        "groups": st.sets(st.sampled_from(["fire", "em-staff"])),
        "points": st.lists(st.tuples(points, st.booleans()), unique_by=lambda p: p[0][:3]),
        "locations": st.lists(locations, max_size=3),
    }
)


def create(agency, number, keyed, groups, points, locations, **fields):
    contact = Contact.objects.create(agency=agency, external_id=f"0{number}" * keyed, **fields)
    contact.groups.set(groups_named(agency, groups))
    for position, (values, confirmed) in enumerate(points):
        given = dict(zip(("channel", "address", "extension", "problem"), values, strict=True))
        contact.points.create(
            position=position, **given | ({} if confirmed else {"confirmed_at": None})
        )
    for location in locations:
        contact.locations.create(agency=agency, **location)


def everything(agency):
    def plain(row):
        own = ("_state", "id", "agency_id", "contact_id", "confirmed_at")
        return {name: value for name, value in vars(row).items() if name not in own}

    return [
        (
            plain(contact),
            [(plain(point), point.confirmed) for point in contact.points.all()],
            [plain(location) for location in contact.locations.all()],
            sorted(group.slug for group in contact.groups.all()),
        )
        for contact in Contact.objects.filter(agency=agency).order_by("id")
    ]


@settings(max_examples=30, deadline=None, suppress_health_check=list(HealthCheck))
@given(people=st.lists(contacts, min_size=1, max_size=4))
@pytest.mark.slow
def test_an_export_imports_back_unchanged_here_and_elsewhere(office, elsewhere, people):
    with transaction.atomic():
        for number, person in enumerate(people):
            create(office.agency, number, **person)
        before, file = everything(office.agency), office.export()

        assert office.imports(file).counts == {"unchanged": len(people)}
        assert elsewhere.imports(file).counts == {"added": len(people)}
        assert everything(office.agency) == everything(elsewhere.agency) == before
        transaction.set_rollback(True)


def test_no_cell_runs_as_a_formula(office, agency):
    make_contact(agency, "=1+1", title="@SUM(A1)", notes="\t-2+3", sms="+18595550101")

    [row] = csv.DictReader(io.StringIO(office.export()))

    cells = [row[name] for name in ("name", "title", "notes", "sms")]
    assert cells == ["'=1+1", "'@SUM(A1)", "'-2+3", "'+18595550101"]


def test_opt_outs_travel_with_the_export_even_without_a_contact(office, elsewhere, agency):
    make_contact(agency, "Ann", sms="+18595550101", voice="+18595550101")
    for address in ("+18595550101", "+18595550199"):
        OptOut.objects.create(agency=agency, channel="sms", address=address)

    assert elsewhere.imports(office.export()).counts == {"added": 1}

    restored = OptOut.objects.filter(agency=elsewhere.agency)
    assert sorted(map(str, restored)) == ["sms +18595550101", "sms +18595550199"]


def test_an_edited_export_changes_just_what_was_edited(office, agency):
    make_contact(agency, "Ann", voice="+18595550100", sms="+18595550101", groups=["a", "b"])
    Point.objects.filter(channel="sms").update(confirmed_at=None, problem="invalid")
    edited = office.export().replace("'+18595550101", "859 555 0102").replace("a; b", "a")

    assert office.imports(edited).counts == {"changed": 1}
    assert office.points("Ann") == ["voice +18595550100", "sms +18595550102"]
    assert Point.objects.dialable().filter(problem="").count() == 2
    assert office.groups("Ann") == ["a"]


def test_twins_keep_their_own_details_when_the_export_is_sorted(office, agency):
    for title in ("Day", "Night"):
        make_contact(agency, "Desk", title=title, voice="+18595550100")
    header, *rows = office.export().splitlines()

    assert office.imports("\n".join([header, *reversed(rows)])).counts == {"unchanged": 2}


def test_facilities_are_imported_updated_and_exported(office, elsewhere):
    file = (
        "Facility Name,Contact Name,Street Address,EHS,24 Hour Phone,Lat,Lon\n"
        "Feed store,Ann,1 Main St,Y,859-555-0100,39.08,-84.51\n"
        "Feed store,Bo,9 Mill Rd,no,859-555-0101,,\n"
    )
    assert office.imports(file, subject="facilities").counts == {"added": 2}

    office.imports(file.replace("0100", "0109"), subject="facilities")

    store = Facility.objects.get(slug="feed-store")
    assert (store.ehs, store.address, store.latitude) == (True, "1 Main St", 39.08)
    assert (store.contact.name, store.contact.kind) == ("Feed store", "partner")
    assert store.contact.points.get(channel="voice").address == "+18595550109"
    export = office.export("facilities")
    assert office.imports(export, subject="facilities").counts == {"unchanged": 2}
    elsewhere.imports(export, subject="facilities")
    assert elsewhere.export("facilities") == export
    assert elsewhere.imports(office.export()).counts == {"unchanged": 2}


def test_stations_may_monitor_stations_further_down_the_file(office, elsewhere):
    file = (
        "Call Letters,Band,Frequency,EAS,Monitors,Studio Phone\n"
        "WAAA,FM,102.1,lp1,wbbb,419-555-0100\nWBBB,AM,1150,LP-2,,419-555-0101\n"
        "WCCC,TV,8,PN,WZZZ,\nWDDD,Shortwave,,,,\n"
    )

    outcome = office.imports(file, subject="stations")

    assert [(n.row, n.column) for n in outcome.lines if n.action == "warning"] == [
        (4, "Monitors"),
        (5, "Band"),
    ]
    station = Station.objects.get(name="WAAA")
    assert (station.designation, station.monitors.get().call_sign) == ("LP-1", "WBBB")
    export = office.export("stations")
    assert office.imports(export, subject="stations").counts == {"unchanged": 4}
    elsewhere.imports(export, subject="stations")
    assert elsewhere.export("stations") == export


def opt_outs(office):
    rows = OptOut.objects.filter(agency=office.agency).order_by("address", "scope")
    return [(address[-2:], scope) for address, scope in rows.values_list("address", "scope")]


def test_an_opt_out_keeps_its_scope(office, elsewhere, agency):
    make_contact(agency, "Ann", sms=["+18595550101", "+18595550102", "+18595550103"])
    scopes = [("01", "bulk"), ("02", "page"), ("03", "bulk"), ("03", "page"), ("99", "bulk")]
    for end, scope in scopes:
        address = f"+185955501{end}"
        agency.optout_set.create(channel="sms", address=address, scope=scope, sender=scope)

    assert not office.imports(office.export()).warnings
    elsewhere.imports(office.export())

    assert opt_outs(office) == scopes
    assert opt_outs(elsewhere) == [("01", "bulk"), ("02", "page"), ("03", ""), ("99", "bulk")]
    assert elsewhere.export() == office.export()


def test_only_a_named_scope_widens_an_opt_out(office):
    file = "name,sms,opted out\nAnn,8595550101,{}"
    office.imports(file.format("sms call-outs"))

    assert "call-outs only, and stays so" in office.imports(file.format("yes")).warnings
    assert "No opt-out" in office.imports(file.format("sms 8595550101 pagse")).warnings
    assert opt_outs(office) == [("01", "bulk")]

    office.imports(file.format("pages"))
    assert opt_outs(office) == [("01", "")]
