import pytest
from django.core.exceptions import ValidationError
from django.core.management import CommandError, call_command

from directory.models import Agency, Group
from directory.plans import files, rows
from directory.plans.export import export_plan
from directory.plans.load import load_plan

ROW = "- {slug: a, name: A, %s}"


@pytest.mark.parametrize(
    ("file", "text", "complaint"),
    [
        ("sirenz", "[]", "sirenz.yaml: not part of a plan"),
        ("agency", "", "agency.yaml: Give fields as"),
        ("agency", "name: A", "agency.yaml: time_zone: This is required."),
        ("agency", "{name: A, time_zone: Mars}", "time_zone: “Mars” is not a time zone"),
        ("groups", "slug: a", "groups.yaml: Give a list"),
        ("groups", "- fire", "groups.yaml: row 1: Give fields as"),
        ("groups", ROW % "color: red", "groups.yaml: row 1 (a): color: Unknown field"),
        ("groups", "- {slug: a}", "row 1 (a): name: This is required."),
        ("groups", "- {slug: a, name: [b]}", "name: Give one value here"),
        ("groups", "[{slug: a, name: A}, {slug: a, name: B}]", "row 2 (a): slug: The same as"),
        ("groups", "- slug: a\n  slug: b", "groups.yaml, line 2: “slug” is given twice"),
        ("groups", "- slug: a\n name: b", "groups.yaml, line 2:"),
        ("groups", "- &a {slug: a}\n- *a", "line 2: put text that starts with * or !"),
        ("groups", "[" * 99, "nested more than 30 deep"),
        ("groups", '- {slug: a, name: "\\0"}', "cannot hold a NUL"),
        ("facilities", ROW % "groups: [fire]", "groups: There is no “fire” in groups.yaml."),
        ("facilities", ROW % "latitude: 95, longitude: 0", "latitude: Ensure this value"),
        ("facilities", ROW % "latitude: nan, longitude: 0", "latitude: “nan” is not a number"),
        ("facilities", ROW % "latitude: 39", "longitude: Give both"),
        ("facilities", ROW % "ehs: maybe", "ehs: “maybe” is neither true nor false"),
        ("facilities", ROW % "points: [fax: 1]", "points: item 1: fax: Unknown field"),
        ("facilities", ROW % "points: [{sms: 1, voice: 2}]", "item 1: Give one of sms"),
        ("stations", ROW % "service: xm", "service: Value 'xm' is not a valid choice"),
        ("schedules", ROW % "rotations: [starts_on: soon]", "rotations: item 1: starts_on:"),
        ("contacts", "- {external_id: a, name: A, kind: resident}", "with import_contacts"),
        ("demo", "staff: [{title: A, group: b}]", "demo.yaml: staff: item 1: group: Unknown"),
        ("demo", "staff: [{title: A, on_call: [b]}]", "no “b” in schedules.yaml"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_loaded(lake, file, text, complaint):
    with pytest.raises(ValidationError) as refusal:
        lake.load(**{file: text})

    assert complaint in " ".join(refusal.value.messages)
    assert not Agency.objects.exists()


def test_a_failed_second_load_changes_nothing_and_lists_each_bad_row(lake):
    lake.load(groups="- {slug: a, name: Old}")
    lake.write(groups="- {slug: a, name: New}", facilities="[{slug: x}, {slug: y}]")

    with pytest.raises(CommandError, match=r"(?s)Nothing was loaded.*row 1 \(x\).*row 2 \(y\)"):
        call_command("load_plan", str(lake.path))
    assert Group.objects.get().name == "Old"


def test_an_unknown_plan_is_answered_with_the_known_ones(db):
    with pytest.raises(ValidationError, match="fort-smith, kenton, lima, oregon"):
        load_plan("atlantis")


def test_codes_times_and_words_that_yaml_would_misread_stay_as_written(lake):
    agency = lake.load(
        agency="name: NO\ntime_zone: UTC\nsame_codes: [021117]\nhandover_time: 12:30",
        facilities=ROW % "postal_code: 01234, points: [sms: +13125550100]",
    )

    facility = agency.facility_set.get()
    assert (agency.name, agency.same_codes) == ("NO", ["021117"])
    assert str(agency.handover_time) == "12:30:00"
    assert (facility.postal_code, facility.contact.points.get().address) == (
        "01234",
        "+13125550100",
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_the_same(lake, encoding):
    (lake.path / "groups.yaml").write_bytes("- slug: a\r\n  name: Café\r\n".encode(encoding))
    assert lake.load().group_set.get().name == "Café"


def test_an_unmarked_code_page_is_refused_by_line(lake):
    (lake.path / "groups.yaml").write_bytes("- slug: a\n  name: Café\n".encode("cp1252"))
    with pytest.raises(ValidationError, match="line 2: save the file as UTF-8"):
        lake.load()


def test_a_file_above_the_limit_is_refused(lake, monkeypatch):
    monkeypatch.setattr(files, "MAX_MEGABYTES", 0)
    with pytest.raises(ValidationError, match="at most 0 MB"):
        lake.load()


def test_too_many_rows_are_refused_both_ways(lake, monkeypatch, tmp_path):
    agency = lake.load(groups="[{slug: a, name: A}, {slug: b, name: B}]")
    monkeypatch.setattr(rows, "MAX_ROWS", 1)

    with pytest.raises(ValidationError, match="at most 1 rows"):
        lake.load()
    with pytest.raises(ValidationError, match="more than its 1 rows"):
        export_plan(agency, tmp_path / "out")
    assert not (tmp_path / "out").exists()
