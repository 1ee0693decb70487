"""Paging as a CAD system does: with an Idempotency-Key, and again until we answer."""

import secrets

import requests

from tests.faults.waiting import within

# Seconds for which it waits for an answer before it asks again.
PATIENCE = 1


class Page:
    """Its person is made beforehand, since the fault may stop that."""

    def __init__(self, river, reachable_by=("sms",), channel="sms"):
        self.river, self.person = river, river.official(reachable_by)
        self.key, self.accepted = secrets.token_hex(), None
        self.body = {"mode": "live", "text": "New page", "channels": [channel]}
        self.body |= {"to": {"contacts": [self.person["id"]]}, "ack": {"within": 3000}}

    def send(self, seconds=60):
        self.accepted = self.accepted or within(seconds, self._ask)
        return self

    def _ask(self):
        api = self.river.api
        headers = {"Authorization": f"Bearer {api.token}", "Idempotency-Key": self.key}
        try:
            answer = requests.post(
                f"{api.url}notifications/", json=self.body, headers=headers, timeout=PATIENCE
            )
        except requests.RequestException:
            return None
        assert answer.ok or answer.status_code >= 500 or answer.status_code == 409, answer.text
        return answer.ok and answer.json()

    def copies(self, channel="sms"):
        kind = "text" if channel == "sms" else channel
        return self.river.carrier.got(self.person[channel], "New page", kind)

    def arrival(self, channel="sms", seconds=60):
        """When the carrier had it, or None."""
        copies = within(seconds, lambda: self.copies(channel))
        return copies[0]["at"] if copies else None
