"""A bridge as its dispatcher and its phones see it."""

import time
from datetime import UTC, datetime, timedelta

from django.utils import timezone

from directory.base.scheduled_jobs import all_jobs
from notifications.bridge.models import Bridge


class Activation:
    def __init__(self, api, clock, phones, pk):
        self.api, self.clock, self.phones, self.id = api, clock, phones, pk

    @classmethod
    def requested(cls, api, clock, phones, body):
        response = api.post("bridges/", body)
        assert response.status_code == 201, response.data
        clock.settle()
        return cls(api, clock, phones, response.data["id"])

    def __getattr__(self, name):
        return self.api.get(f"bridges/{self.id}/").json()[name]

    def leg(self, contact):
        return next(leg for leg in self.legs if leg["contact"] == contact.pk)

    def post(self, action, **body):
        response = self.api.post(f"bridges/{self.id}/{action}/", body)
        self.clock.settle()
        return response

    @property
    def timeline(self):
        events = self.api.get(f"bridges/{self.id}/timeline/?limit=1000").json()["results"]
        return "\n".join(event["text"] for event in events)

    def join(self, contact):
        return self.phones[contact].expect_call().answer().press("1")

    def ready(self, *contacts):
        calls = [self.join(contact).press("*") for contact in contacts]
        self.wait(4)  # They are told so, and go back in.
        return calls

    def wait(self, seconds):
        """Calls run on meanwhile; the outbox catches up at the end."""
        end, sandbox = timezone.now() + timedelta(seconds=seconds), self.phones.sandbox
        while (due := sandbox.next_due()) and due < end.timestamp():
            self.clock.set(datetime.fromtimestamp(max(due, time.time()) + 0.001, UTC))
            sandbox.pump()
        self.clock.set(end)
        self.clock.settle()

    def rounds(self, count=1, seconds=1):
        """Let time pass in jumps, the bridge's scheduled job running after each."""
        for _ in range(count):
            self.wait(seconds)
            for name, job in all_jobs().items():
                if name.startswith(("notifications.bridge", "notifications.audio")):
                    job.work()
            self.clock.settle()

    def until(self, state, seconds=1):
        for _ in range(60):
            if Bridge.objects.get(pk=self.id).state == state:
                return
            self.rounds(seconds=seconds)
        raise AssertionError(f"It is {self.state}, not {state}:\n{self.timeline}")

    def speak(self, official, words="Move to high ground now.", seconds=20):
        """The official starts, waits for the countdown, speaks and presses star."""
        official.press("1")
        self.until("live")
        official.speak(words)
        self.rounds(seconds=seconds)
        official.press("*")
        self.rounds(2)
