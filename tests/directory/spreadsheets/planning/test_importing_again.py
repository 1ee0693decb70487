import io
from contextlib import closing

import pytest
from auditlog.models import LogEntry
from django.db import connection

from directory.models import Contact, Location, OptOut, Point
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.models import Import
from directory.spreadsheets.planning.plan import Plan
from directory.spreadsheets.planning.staleness import Stale
from directory.spreadsheets.writing.applying import apply_plan
from tests.support.factories import make_contact

ROSTER = "name,mobile\nAnn Ray,8595550101\nBo Ray,8595550101\nCy Fox,8595550103\n"


def test_importing_again_changes_nothing_and_a_shared_phone_stays_two_people(office):
    assert office.imports(ROSTER).counts == {"added": 3}
    points = list(Point.objects.values())

    assert office.imports(ROSTER).counts == {"unchanged": 3}
    assert list(Point.objects.values()) == points
    assert Point.objects.dialable().count() == 6


def test_another_agency_is_neither_matched_nor_touched(office, elsewhere):
    elsewhere.imports(ROSTER)

    assert office.imports(ROSTER.replace("0103", "0104")).counts == {"added": 3}
    assert elsewhere.points("Cy Fox")[0] == "sms +18595550103"


def test_a_changed_number_in_a_known_list_updates_its_owner_and_the_history(office):
    office.imports(ROSTER)

    outcome = office.imports(ROSTER.replace("0103", "0104"))

    assert outcome.counts == {"changed": 1, "unchanged": 2}
    assert office.points("Cy Fox") == ["sms +18595550104", "voice +18595550104"]
    was, now = LogEntry.objects.get_for_object(office.contact("Cy Fox")).get().changes["points"]
    assert "+18595550103" in was
    assert "+18595550104" in now


def test_a_resident_of_the_same_name_never_takes_the_chiefs_number(office, agency):
    chief = make_contact(agency, "Jo Smith", sms="+18595550150")
    office.imports(ROSTER)

    outcome = office.imports(ROSTER + "Jo Smith,8595550151")

    assert outcome.counts == {"added": 1, "unchanged": 3}
    assert "beside another of this name" in outcome.warnings
    assert chief.points.get().address == "+18595550150"


@pytest.mark.parametrize(
    ("column", "first", "second", "outcome"),
    [
        ("address", "12 Oak St", "12 OAK ST.", "changed"),
        ("address", "12 Oak St", "3 Elm St", "added"),
        ("email", "a@example.org", "a@example.org", "changed"),
        ("email", "a@example.org", "b@example.org", "added"),
        ("groups", "fire", "fire", "changed"),
        ("external id", "1", "1", "changed"),
        ("external id", "1", "2", "added"),
    ],
)
def test_other_details_decide_whether_a_namesake_is_the_same_person(
    office, column, first, second, outcome
):
    office.imports(f"name,sms,{column}\nAnn,8595550101,{first}")

    assert office.imports(f"name,sms,{column}\nann,8595550102,{second}").counts == {outcome: 1}


def test_an_external_id_finds_a_renamed_contact_and_warns_of_a_stranger(office):
    office.imports("external id,name,sms\n7,Ann Ray,8595550101")

    assert not office.imports("external id,name,sms\n7,Ann Fox,8595550101").warnings
    assert "Replaces Ann Fox" in office.imports("external id,name,sms\n7,Bo,8595550102").warnings
    assert Contact.objects.get().name == "Bo"


def test_a_row_that_fits_two_contacts_is_refused(office):
    office.imports("name,voice,sms\nJo,8595550100,8595550101\nJo,8595550100,8595550102")

    for file in ("name,voice\nJo,8595550100", "name,groups\nJo,fire"):
        assert "not clear which" in office.imports(file).refusals[0][2]
    assert Contact.objects.count() == 2


def test_repeated_rows_count_once_and_conflicting_ones_are_refused(office):
    rows = ["Ann,8595550101,,Chief"] * 2 + ["Ann,8595550101,,Clerk", "Bo,,7,", "Cy,,7,"]

    outcome = office.imports("\n".join(["name,sms,external id,title", *rows]))

    assert outcome.counts == {"added": 2, "repeated": 1, "refused": 2}
    assert outcome.refusals[1] == (6, "external id", "“7” is already used by row 5.")


def test_an_import_never_undoes_an_opt_out(office, agency):
    office.imports(ROSTER)
    OptOut.objects.create(agency=agency, channel="sms", address="+18595550103")
    Contact.objects.all().delete()

    outcome = office.imports("name,mobile,opted out\nCy Fox,8595550103,no\nDi,8595550105,yes")

    assert sorted(map(str, Point.objects.opted_out())) == [
        *("sms +18595550103", "sms +18595550105", "voice +18595550105")
    ]
    assert "have opted out, and stay so: 1" in outcome.notes


def test_new_rows_are_residents_unless_told_and_old_ones_keep_their_kind(office, agency):
    make_contact(agency, "Cy Fox", sms="+18595550103")

    assert "whom no drill reaches: 2" in office.imports(ROSTER).notes
    assert [office.contact(name).kind for name in ("Ann Ray", "Cy Fox")] == ["resident", "staff"]

    office.imports("name,kind,language\nDi,Partner,Spanish\nEd,,", kind="staff")
    assert [office.contact(name).kind for name in ("Di", "Ed")] == ["partner", "staff"]
    assert office.contact("Di").language == "es"


def test_columns_that_a_file_lacks_are_left_alone(office, agency):
    reach = {"voice": ["+18595550100", "+18595550101"], "sms": "+18595550101"}
    make_contact(agency, "Ann", title="Chief", at=(39, -84), email="a@example.org", **reach)

    office.imports("name,home phone,email\nAnn,8595550109,a@example.org")

    assert office.points("Ann") == [
        *("email a@example.org", "voice +18595550109", "voice +18595550101", "sms +18595550101")
    ]
    assert (office.contact("Ann").title, office.locations("Ann")) == ("Chief", [("", 39, -84)])


def test_a_listed_point_is_confirmed_and_keeps_what_the_carrier_said(office, agency):
    make_contact(agency, "Ann", sms="+18595550101")
    Point.objects.update(confirmed_at=None, problem="landline")

    office.imports("name,sms\nAnn,8595550101")

    assert Point.objects.dialable().get().problem == "landline"


def test_one_roster_takes_nobody_out_of_another_unless_asked(office, agency):
    make_contact(agency, "Ann", sms="+18595550101", groups=["Command staff"])
    file = 'name,sms,groups\nAnn,8595550101,"Fire, EMS"'

    assert "stay in groups" in office.imports(file).notes
    assert office.groups("Ann") == ["command-staff", "ems", "fire"]

    office.imports(file, replace_groups=True, group="Spring list")
    assert office.groups("Ann") == ["ems", "fire", "spring-list"]


def test_coordinates_last_as_long_as_their_address(office):
    file = "name,sms,address,lat,lon\nAnn,8595550101,{}"
    office.imports(file.format("12 Oak St,,"))
    Location.objects.update(latitude=39.08, longitude=-84.51)

    assert office.imports(file.format("12 Oak St,,")).counts == {"unchanged": 1}
    office.imports(file.format("3 Elm St,,"))
    assert office.locations("Ann") == [("3 Elm St", None, None)]

    office.imports(file.format("3 Elm St,39.1,-84.5"))
    assert "cleared" in office.imports(file.format("9 Ash St,39.1,-84.5")).warnings
    assert office.locations("Ann") == [("9 Ash St", None, None)]

    office.imports(file.format(",,"))
    assert office.locations("Ann") == []


def test_a_plan_is_not_applied_over_another_import(office):
    plan = office.plan(ROSTER)
    office.imports(ROSTER)

    with pytest.raises(Stale):
        office.apply(plan)
    assert Contact.objects.count() == 3


def test_a_plan_is_not_applied_over_an_edit_but_a_sign_up_does_not_stop_it(office, agency):
    office.imports(ROSTER)
    plan = office.plan(ROSTER.replace("0103", "0104"))
    office.contact("Cy Fox").points.create(channel="sms", address="+18595550105")
    with pytest.raises(Stale):
        office.apply(plan)

    plan = office.plan(ROSTER + "Di,8595550106")
    make_contact(agency, "Newcomer")
    assert office.apply(plan).counts["added"] == 1
    assert make_contact(agency, "Later").pk > office.contact("Di").pk


def test_queries_do_not_grow_with_the_rows(office, django_assert_max_num_queries):
    rows = [f"Person {n},p{n}@example.org,g{n % 3},{n} Oak St" for n in range(500)]
    file = "\n".join(["name,email,groups,address", *rows])

    for edition, outcome in ((file, "added"), (file.replace("Oak", "Elm"), "changed")):
        with django_assert_max_num_queries(80):
            assert office.imports(edition).counts == {outcome: 500}


@pytest.mark.django_db(transaction=True)
def test_others_can_write_until_the_last_stage(office):
    wrote = set()

    def progress(stage, done):
        if stage != "writing":
            with closing(connection.copy()) as other, other.cursor() as cursor:
                cursor.execute("UPDATE directory_agency SET name = %s", [stage])
            wrote.add(stage)

    with closing(Plan(office.agency, Options())) as plan:
        plan.work_out(io.BytesIO(ROSTER.encode()), progress)
        apply_plan(plan, Import(agency=office.agency), progress)

    staged = {"preparing"} if connection.vendor == "sqlite" else set()
    assert wrote == {"reading", "comparing"} | staged
    assert Contact.objects.count() == 3
