"""Generated VTEC histories, against a plain model of what should stand."""

import json
import os

import pytest
import time_machine
from django.db import transaction
from hypothesis import HealthCheck, Phase, given, settings

from tests.support import vtec
from warning.weather.alerts.readers import read_alerts
from warning.weather.coverage import Territory
from warning.weather.standing import standing
from warning.weather.tracking.receiving import receive

pytestmark = pytest.mark.slow
seeded = settings(
    derandomize=True,
    deadline=None,
    max_examples=int(os.environ.get("VTEC_HISTORIES", 20)),
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],
)


def play(agency, arrivals, check):
    """Also: it is news when it comes to stand, and never while it stands."""
    model, territory = vtec.Model(), Territory(agency)
    with transaction.atomic():
        for now, segments in arrivals:
            with time_machine.travel(now, tick=False):
                for segment in segments:
                    (alert,) = read_alerts(json.dumps(segment.as_feature()).encode())
                    stood = standing(agency).filter(name=alert.event).exists()
                    is_new = receive(territory, alert, "test")["why"] == "It is new."
                    assert not (stood and is_new), "doubled"
                    model.hear(segment, now)
                events = list(standing(agency))
                assert all(event.round for event in events), "it stands, and never acted"
                assert len(events) == len({event.name for event in events}), "one event is two"
                check({event.name: event.ends_at for event in events}, model.standing(now))
        transaction.set_rollback(True)


def exactly(ours, model):
    assert ours == model


def at_least(ours, model):
    assert all(name in ours and ours[name] >= ends for name, ends in model.items()), "missed"


@seeded
@given(arrivals=vtec.received(lossy=True))
def test_with_its_zones_known_an_event_stands_exactly_as_the_model_says(agency, arrivals):
    agency.same_codes, agency.zone_codes = vtec.OUR_COUNTIES, vtec.OUR_ZONES
    play(agency, arrivals, exactly)


@seeded
@given(arrivals=vtec.received(lossy=False))
def test_so_it_does_with_only_county_codes_if_no_message_is_lost(agency, arrivals):
    agency.same_codes = vtec.OUR_COUNTIES
    play(agency, arrivals, exactly)


@seeded
@given(arrivals=vtec.received(lossy=True))
def test_and_if_some_are_it_never_stops_early(agency, arrivals):
    agency.same_codes = vtec.OUR_COUNTIES
    play(agency, arrivals, at_least)
