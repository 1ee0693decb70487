import re

import pytest

from directory.plans.load import load_plan
from directory.readiness.report import findings
from warning.sirens.models import Siren


def test_kentons_sirens_stand_where_the_plan_prints_them_in_degrees_and_minutes(api_as):
    def degrees(printed):
        whole, minutes = printed.split(".", 1)
        return pytest.approx(int(whole) + float(minutes) / 60, abs=1e-5)

    sirens = api_as(load_plan("kenton"), "viewer").get("sirens/").data["results"]

    assert [siren["number"] for siren in sirens] == list(range(1, 37))
    assert [siren["number"] for siren in sirens if siren["elevation"] is None] == [35, 36]
    for siren in sirens:
        north, west = map(degrees, siren["published_position"].split())
        assert (siren["latitude"], -siren["longitude"]) == (north, west)


def test_only_siren_17_is_reported_as_outside_the_county(db):
    (finding,) = [f for f in findings(load_plan("kenton")) if f.code == "siren-outside-county"]

    assert finding.message.startswith("Siren 17 ")
    assert int(re.search(r"about (\d+) meters outside", finding.message)[1]) == pytest.approx(
        280, abs=10
    )
    assert finding.fix == f"/admin/sirens/siren/{Siren.objects.get(number=17).pk}/change/"
