import re
from pathlib import Path

from django.utils import timezone

from directory.oncall.roster import on_call
from directory.readiness.report import findings

PAGE = Path(__file__).parents[3] / "docs/planners/adding-a-place.md"


def test_the_manuals_fifth_place_loads_as_it_says(lake):
    agency = lake.load(**dict(re.findall(r"# lake/(\w+)\.yaml\n(.+?)```", PAGE.read_text(), re.S)))

    assert len(on_call(agency.schedule_set.get(), timezone.now())) == 1
    assert [f.code for f in findings(agency) if "point" in f.code] == ["point-unconfirmed"] * 2
