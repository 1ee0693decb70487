"""One call-out with pages open, faults in turn, and an audit against what the carrier got."""

import json
import secrets
import time
from collections import Counter
from dataclasses import dataclass

import requests

from tests.support.servers import wait_for

_AUDIT = """
import json
from notifications.models import Delivery
rows = Delivery.objects.filter(notification={id})
print(json.dumps([
    rows.filter(status__in=["queued", "sending", "unknown"]).count(),
    list(rows.filter(attempt__gt=1).exclude(sent_at=None).values_list("address", flat=True)),
]))
"""


@dataclass
class Recovery:
    """Seconds, each from the fault's beginning or, for a provider's, from its end."""

    new_page: float
    escalation: float
    longest_pause: float
    during_callout: bool


@dataclass
class Audit:
    lost: int
    duplicates: int
    duplicates_off_the_record: int
    pages_repeated: int


class Trial:
    def __init__(self, river, people):
        self.river, self.people, self.carrier = river, people, river.carrier
        self.carrier.reset(latency=0.1)
        self.callout = river.api.post("notifications/", river.callout(people))
        wait_for("the call-out to begin", self.carrier.count)

    def _insisting(self, request):
        """As a CAD system would, until we answer."""

        def attempt():
            try:
                return request()
            except (requests.RequestException, AssertionError):
                return None

        return wait_for("the API", attempt)

    def survive(self, fault):
        """Fails unless the reply is heard, the escalation happens and a new page leaves."""
        river, carrier = self.river, self.carrier
        replier, silent, backup, newcomer = (river.official() for _ in range(4))
        answered = river.page(replier)
        carrier.text_to(replier["name"], answered["code"])
        then = [{"to": {"contacts": [backup["id"]]}, "within": 900}]
        escalating, seen = river.page(silent, within=1, then=then), carrier.count() - 1
        body = {"mode": "live", "text": "New", "channels": ["sms"], "ack": {"within": 900}}
        body["to"], key = {"contacts": [newcomer["id"]]}, {"Idempotency-Key": secrets.token_hex()}
        with fault(river):
            began = time.time()
            carrier.do("send", number=replier["name"], body="ack")
            self._insisting(lambda: river.api.post("notifications/", body, headers=key))
            paged = carrier.text_to(newcomer["name"], "New")["at"]
            escalated = carrier.text_to(backup["name"], escalating["code"])["at"]
            carrier.text_to(replier["name"], "is yours")
            sending = len(self._callout_texts()) < self.people
            wait_for("the call-out to go on", lambda: not sending or self._moved_since(paged))
        wait_for("every process", river.install.is_healthy)
        assert river.api.get(f"notifications/{answered['id']}/")["state"] == "acknowledged"
        times = [text["at"] for text in self._callout_texts(seen)]
        pause = max((b - a for a, b in zip(times, times[1:], strict=False)), default=0)  # noqa: RUF007
        return Recovery(paged - began, max(0, escalated - began), pause, sending)

    def _callout_texts(self, skip=0):
        return [text for text in self.carrier.texts(skip) if "Shelter now" in text["body"]]

    def _moved_since(self, moment):
        texts = self._callout_texts(max(0, self.carrier.count() - 20))
        return (texts and texts[-1]["at"] > moment) or len(self._callout_texts()) >= self.people

    def audit(self):
        def settled():
            unsettled, resent = json.loads(self.river.install.python(_AUDIT.format(**self.callout)))
            return not unsettled and [resent]

        wait_for("the call-out", lambda: time.sleep(1) or self.carrier.count() >= self.people, 600)
        (resent,) = wait_for("every doubt to be settled", settled, 300)
        got = Counter(text["to"] for text in self._callout_texts())
        twice = got - Counter(set(got))
        pages = Counter(
            (text["to"], text["body"]) for text in self.carrier.texts() if "ACK" in text["body"]
        )
        return Audit(
            self.people - len(got),
            twice.total(),
            (twice - Counter(resent)).total(),
            pages.total() - len(pages),
        )
