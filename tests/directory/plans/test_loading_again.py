from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from directory.models import Agency, Contact, Group, Point
from directory.oncall.models import Rotation, Schedule
from directory.plans.export import export_plan
from directory.plans.load import load_plan
from directory.sites.models import Facility
from tests.support.factories import make_contact

GROUPS = "[{slug: fire, name: Fire}, {slug: police, name: Police}, {slug: ems, name: EMS}]"
MILL = "- {slug: mill, name: Mill, city: Ash, groups: [fire], points: [voice: 312-555-0100]}"
PEOPLE = "[{external_id: a, name: Chief}, {external_id: b, name: Deputy}]"
ROTA = "- {slug: duty, name: Duty, rotations: [{starts_on: 2026-01-05, members: [b, null, a]}]}"


def run(*args):
    out = StringIO()
    call_command(*map(str, args), stdout=out)
    return out.getvalue()


def test_an_admins_edit_stays_while_the_files_other_changes_arrive(lake):
    lake.load(groups=GROUPS, facilities=MILL)
    Facility.objects.update(city="Birch")
    Agency.objects.update(approval_wait=60)

    agency = lake.load(
        facilities=MILL.replace("Mill", "New Mill") + "\n- {slug: dam, name: Dam}",
        agency="name: Lakes\ntime_zone: America/Chicago",
    )

    mill = Facility.objects.get(slug="mill")
    assert (mill.name, mill.contact.name, mill.city) == ("New Mill", "New Mill", "Birch")
    assert Facility.objects.count() == 2
    assert (agency.name, agency.approval_wait) == ("Lakes", 60)


def test_when_both_changed_a_field_the_admin_wins_and_the_command_says_so(lake):
    lake.load(groups=GROUPS, facilities=MILL)
    Facility.objects.update(city="Birch")
    lake.write(facilities=MILL.replace("Ash", "Cedar"))

    assert "mill: city differs from the file, and was kept" in run("load_plan", lake.path)
    assert Facility.objects.get().city == "Birch"


def test_what_an_admin_deleted_or_renamed_does_not_come_back(lake):
    lake.load(groups=GROUPS, facilities=MILL)
    Facility.objects.get().delete()
    Group.objects.get(slug="police").delete()
    Group.objects.filter(slug="fire").update(slug="brigade")

    lake.load(contacts="- {external_id: chief, name: Chief, groups: [fire, police]}")

    assert not Facility.objects.exists()
    assert sorted(group.slug for group in Group.objects.all()) == ["brigade", "ems"]
    assert [group.slug for group in Contact.objects.get().groups.all()] == ["brigade"]


def test_a_row_dropped_from_its_file_is_kept_and_named(lake):
    lake.load(groups=GROUPS)
    lake.write(groups="[{slug: fire, name: Fire}, {slug: police, name: Police}]")

    assert "ems is no longer in the file, and was kept" in run("load_plan", lake.path)
    assert Group.objects.count() == 3


def test_points_and_groups_merge_one_by_one(lake):
    lake.load(groups=GROUPS, facilities=MILL)
    mill = Facility.objects.get().contact
    mill.points.create(channel="sms", address="+13125550150", problem="landline")
    mill.groups.add(Group.objects.get(slug="ems"))

    lake.load(facilities=MILL.replace("0100", "0101").replace("fire", "police"))

    assert {(p.address, p.confirmed, p.problem) for p in mill.points.all()} == {
        ("+13125550150", True, "landline"),
        ("+13125550101", False, ""),
    }
    assert {group.slug for group in mill.groups.all()} == {"ems", "police"}


def test_a_number_that_an_admin_fixed_stays_fixed(lake):
    lake.load(groups=GROUPS, facilities=MILL.replace("312-", ""))
    assert Point.objects.get().problem == "malformed"
    Point.objects.update(address="+13125550100", problem="", confirmed_at="2026-01-01T00:00Z")

    lake.load()

    assert Point.objects.dialable().get() == Point.objects.get()


def test_a_rotation_loads_in_order_follows_its_file_and_gets_no_invented_people(lake):
    def turns():
        return [str(member) for member in Rotation.objects.get().members.all()]

    lake.load(contacts=PEOPLE, schedules=ROTA, demo_people=True)
    assert turns() == ["Deputy", "Open turn", "Chief"]

    lake.load(schedules=ROTA.replace("b, null, a", "a, b"))
    assert turns() == ["Chief", "Deputy"]


def test_a_place_with_no_demo_file_still_gets_staff_on_call(lake):
    lake.load(groups=GROUPS, schedules="- {slug: duty, name: Duty}", demo_people=True)

    assert Group.objects.get(slug="fire").contacts.filter(invented=True).count() == 3
    assert Schedule.objects.get().rotations.count() == 2


def test_an_agency_built_in_admin_exports_without_residents_and_loads_anywhere(agency, tmp_path):
    chief = make_contact(agency, "Zoë: “No” #1", groups=["Fire"], at=(39.1, -84.5), street="0123")
    make_contact(agency, "A Resident", kind="resident", groups=["Fire"])
    rota = Schedule.objects.create(agency=agency, slug="duty", name="null")
    rota.rotations.create(agency=agency, starts_on="2026-01-05", handover_time="08:00").set_members(
        [chief]
    )
    run("export_plan", "--agency", "river", tmp_path / "copy")

    copy = load_plan(tmp_path / "copy")
    run("load_plan", tmp_path / "copy", "--agency", "river")

    twin = Contact.objects.get(agency=copy)
    assert (twin.name, twin.locations.get().address) == (chief.name, "0123")
    assert [(str(p), p.confirmed) for p in twin.points.all()] == [
        (str(p), True) for p in chief.points.all()
    ]
    rotation = Rotation.objects.get(agency=copy, schedule__name="null")
    assert (rotation.handover_time.hour, rotation.members.get().contact) == (8, twin)
    assert Contact.objects.filter(agency=agency).count() == 2
    assert Rotation.objects.filter(agency=agency).count() == 1


def test_an_export_overwrites_nothing(lake, tmp_path):
    export_plan(lake.load(), tmp_path / "out")
    with pytest.raises(CommandError, match="already holds files"):
        run("export_plan", "--agency", "lake", tmp_path / "out")
