"""Kenton's plan, loaded with invented people, as its dispatcher works it."""

from datetime import timedelta
from functools import cached_property

import pytest
from django.utils import timezone

from directory.models import Contact
from directory.oncall.roster import on_call
from notifications.models import Notification
from tests.support.alerts import push
from tests.support.plans import demo_plan
from warning.procedures.duties import waiting
from warning.weather.alerts.readers import read_alerts


def run_for(clock, *waits):
    """Jump by each number of seconds, and run the scheduled jobs once after it."""
    for seconds in waits:
        clock.set(timezone.now() + timedelta(seconds=seconds))
        clock.run_jobs()


class Plan:
    def __init__(self, name, api_as, clock, residents=0):
        self.agency, self.clock = demo_plan(name, residents), clock
        self.api = api_as(self.agency, "dispatcher")

    def alert(self, alert):
        result = push(self.api, alert)
        self.clock.advance(seconds=1)
        return result

    def replay(self, path):
        """A real alert, at the moment that it was sent."""
        self.clock.set(read_alerts(path.read_bytes())[0].sent + timedelta(seconds=5))
        return self.alert(path.read_bytes())

    def report(self, **fields):
        response = self.api.post("incidents/", {"mode": "live"} | fields)
        assert response.status_code < 300, response.data
        return response.data

    def signal(self, signal, reason, **fields):
        body = {"mode": "live", "signal": signal, "reason": reason} | fields
        response = self.api.post("siren-activations/", body)
        assert response.status_code == 201, response.data
        return response.data["id"]

    def press(self, button, words, **body):
        """A button on the card of the duty that has these words in its name."""
        response = self.api.post(f"duties/{self.duty(words).pk}/{button}/", body)
        assert response.status_code == 200, response.data

    def sent(self, **filters):
        return Notification.objects.filter(agency=self.agency, **filters).exclude(kind="direct")

    def first_of(self, group):
        return Contact.objects.filter(agency=self.agency, groups__slug=group).earliest("pk")

    def duty(self, words):
        return waiting(self.agency).get(name__icontains=words)


class Kenton(Plan):
    def _on_call(self, tier):
        return on_call(self.agency.schedule_set.get(), timezone.now(), tier)[0]

    @cached_property
    def duty_officer(self):
        return self._on_call("primary")

    @cached_property
    def backup(self):
        return self._on_call("backup")

    def dispatch(self, nature, at, **fields):
        incident = self.report(nature=nature, address=at, **fields)
        return self.sent(reference=incident["reference"], kind="page").last()


@pytest.fixture
def kenton(api_as, clock):
    return Kenton("kenton", api_as, clock)
