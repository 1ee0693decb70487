from datetime import time

import pytest
from django.core.exceptions import ValidationError

from directory.oncall.models import Rotation
from directory.plans.export import export_plan
from directory.plans.load import load_plan
from directory.plans.schedules import Rotations

PEOPLE = "[{external_id: a, name: Chief}]"
ROTA = "- {slug: duty, name: Duty, rotations: [{starts_on: 2026-01-31, members: [a], %s}]}"
NIGHTS = "unit: months, weekdays: [mon, fri], from_time: 18:00, until_time: 00:00"


def test_months_weekdays_and_hours_are_loaded_and_exported(lake, tmp_path):
    agency = lake.load(contacts=PEOPLE, schedules=ROTA % NIGHTS)
    export_plan(agency, tmp_path / "copy")
    load_plan(tmp_path / "copy")
    stored = Rotation.objects.values_list("unit", "weekdays", "from_time", "until_time")
    assert list(stored) == [("months", ["mon", "fri"], time(18), time(0))] * 2


@pytest.mark.parametrize(
    ("given", "error"),
    [
        ("weekdays: [1]", "weekdays: Give a list"),
        ("weekdays: mon", "weekdays: Give a list"),
        ("from_time: 18:00", "both ends"),
    ],
)
def test_bad_days_or_hours_are_refused(lake, given, error):
    with pytest.raises(ValidationError, match=error):
        lake.load(contacts=PEOPLE, schedules=ROTA % given)


def test_a_rotation_that_an_earlier_release_loaded_still_follows_its_file(lake):
    lake.load(contacts=PEOPLE, schedules=ROTA % "length: 1")
    [ours] = Rotations().get(Rotation.objects.get().schedule)
    last = {k: v for k, v in ours.items() if k not in ("weekdays", "from_time", "until_time")}
    assert Rotations().merge([last], [ours | {"length": 2}], [ours]) == [ours | {"length": 2}]
