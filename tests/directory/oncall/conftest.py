import io
import json
from datetime import UTC, date, datetime, time

import pytest
from django.core.management import call_command

from directory.oncall.models import Schedule
from tests.support.calendars import calendar_server
from tests.support.factories import make_contact


@pytest.fixture
def duty(agency):
    return Schedule.objects.create(agency=agency, slug="duty", name="Duty rota")


@pytest.fixture
def ann(agency):
    return make_contact(agency, "Ann Lee", sms="+18595550101", email="ann@example.org")


@pytest.fixture
def bob(agency):
    return make_contact(agency, "Bob O'Neil")


@pytest.fixture
def cy(agency):
    return make_contact(agency, "Cy Núñez")


@pytest.fixture
def server(settings):
    settings.CALENDAR_ALLOWED_HOSTS = ["127.0.0.1"]
    with calendar_server() as running:
        yield running


@pytest.fixture
def march(time_machine):
    """Monday 1 March 2027, noon in New York. The clocks go forward on the 14th."""
    time_machine.move_to(datetime(2027, 3, 1, 17, tzinfo=UTC), tick=False)
    return time_machine


@pytest.fixture
def rotate(duty):
    def make(*people, **given):
        fields = {"starts_on": date(2027, 3, 1), "handover_time": time(8)} | given
        rotation = duty.rotations.create(agency=duty.agency, **fields)
        rotation.set_members(people)
        return rotation

    return make


@pytest.fixture
def inspect():
    """inspect(path, from, to) is what inspect_calendar prints, as (start, end, summary)."""

    def run(path, first, last, *more, zone="America/New_York"):
        out = io.StringIO()
        period = ["--time-zone", zone, "--from", first, "--to", last]
        call_command("inspect_calendar", str(path), *period, *more, stdout=out)
        return [tuple(shift.values()) for shift in json.loads(out.getvalue())]

    return run
