"""Real alerts that are easily missed, doubled or left running, each posted at its own time."""

import csv
import gzip
import json
import re
from collections import defaultdict
from datetime import timedelta

import pytest
import time_machine

from notifications.content.segments import count_segments
from notifications.content.wording import sms_text
from tests.support.factories import AgencyFactory, make_contact
from warning.procedures import engine
from warning.procedures.models import Duty, Procedure
from warning.weather.alerts.readers import read_alerts
from warning.weather.coverage import Territory
from warning.weather.standing import standing
from warning.weather.tracking.receiving import receive

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def counties(shared):
    features = json.loads(
        gzip.decompress((shared / "samples/geo/us-counties.geojson.gz").read_bytes())
    )
    return {one["properties"]["same"]: one for one in features["features"]}


class County:
    """It tells its staff of everything, and calls out every warning."""

    def __init__(self, row, counties, folder):
        self.folder, self.results, self.stood = folder, [], []
        codes = row["same_codes"].split()
        self.agency = AgencyFactory(same_codes=codes, zone_codes=row["zone_codes"].split())
        for code in codes:
            name, shape = counties[code]["properties"]["name"], counties[code]["geometry"]
            self.agency.place_set.create(
                slug=code, name=f"{name} County", kind="county", code=code, geometry=shape
            )
        make_contact(self.agency, groups=["staff"])
        steps = {
            "notify": ({}, {"to": {"groups": ["staff"]}, "text": "{summary}"}),
            "callout": ({"level": "warning"}, {"text": "{summary} {instruction}"}),
        }
        procedure = Procedure.objects.create(agency=self.agency, slug="all", trigger="weather")
        for action, (when, params) in steps.items():
            procedure.steps.create(name=action, action=action, when=when, params=params)

    def post(self, name):
        (alert,) = read_alerts((self.folder / name).read_bytes())
        with time_machine.travel(alert.sent + timedelta(seconds=1), tick=False):
            territory = Territory(self.agency)
            area = territory.area_of(alert.infos[0], set(self.agency.same_codes))
            if not (inside := area.intersection(territory.outline)).is_empty:
                spot = inside.representative_point()
                make_contact(self.agency, kind="resident", at=(spot.y, spot.x))
            self.results.append(receive(territory, alert, "test"))
            for duty in Duty.objects.filter(agency=self.agency, state="due"):
                engine.perform(duty)
            self.stood.append(standing(self.agency).exists())

    def sent(self, kind):
        return list(self.agency.notification_set.filter(kind=kind).order_by("pk"))


@pytest.fixture
def cases(shared, counties, sandbox):
    def replayed(*faults):
        folder, found = shared / "cases/weather", defaultdict(list)
        with (folder / "INDEX.tsv").open() as index:
            for row in csv.DictReader(index, delimiter="\t"):
                if int(row["fault"]) in faults:
                    found[row["case"]].append(row)
        assert found
        for rows in found.values():
            county = County(rows[0], counties, folder)
            for row in rows:
                county.post(row["file"])
            assert not Duty.objects.filter(state="failed").exists()
            yield county

    return replayed


def test_every_call_out_has_its_five_parts_in_at_most_three_segments(cases):
    for county in cases(1):
        for callout in county.sent("callout"):
            text, spanish = (sms_text(callout, code, first=True) for code in ("en", "es"))
            assert re.search(
                r": (Take cover now|Go indoors now|Stay out of flood water|Get to)", text
            )
            assert re.search(r"NWS.* (Warning|WARNING) .*til .*\. http\S+/w/\d+\n", text)
            assert "County" in text and "Aviso de" in spanish
            assert max(map(count_segments, (text, spanish))) <= 3
            assert not re.search(r"\.\.\.|Watch remains|(?i:safety message)", text + callout.text)
        assert len(county.sent("notice")) == 1


def test_a_flood_with_no_end_says_so_and_acts_once(cases):
    for county in cases(2):
        (notice,) = county.sent("notice")
        assert re.search(r"until further notice\. Flooding: the .*(River|Creek)", notice.text)


def test_an_alert_that_does_not_list_us_is_not_ours_whatever_its_polygon(cases):
    for county in cases(3):
        assert county.stood[-1] is False
        assert len(county.sent("notice")) == len(county.results) - 1


def test_one_that_lists_us_tells_staff_and_calls_no_home_that_it_misses(cases):
    for county in cases(4):
        assert (len(county.sent("notice")), county.sent("callout")) == (1, [])


def test_one_zones_end_does_not_end_the_others(cases):
    for county in cases(5):
        assert all(county.stood) and len(county.sent("notice")) == 1


def test_it_stands_down_with_the_last_zone_that_had_not_run_out(cases):
    for county in cases(6):
        assert county.stood == [True, True, False] and county.results[-1]["acted"]


def test_the_same_words_again_are_one_event(cases):
    for county in cases(7):
        assert len(county.sent("notice")) == 1 == county.agency.weatherevent_set.count()


def test_an_end_a_week_away_has_its_date(cases):
    for county in cases(8):
        assert re.search(r"until \w{3} (Jan|Feb) \d+, ", county.sent("notice")[0].text)
