"""A running install with residents, staff and a carrier: where benchmarks and faults happen."""

import itertools
import time
from contextlib import contextmanager
from dataclasses import dataclass, field

from tests.support.carrier import CarrierProcess
from tests.support.install import Api, Install
from tests.support.shapes import box

LIFTED = {"TWILIO_SMS_PER_SECOND": 1_000_000, "TWILIO_MAX_REQUESTS": 2000}


@dataclass
class County:
    install: Install
    carrier: CarrierProcess
    api: Api
    population: int
    numbers: itertools.count = field(default_factory=itertools.count)

    def serve(self, *options, **settings):
        self.install.stop()
        self.install.env |= {name: str(value) for name, value in settings.items()}
        self.install.serve(*options)

    def callout(self, people, **fields):
        """The body of a one-segment text to exactly this many residents."""
        area = box(-85, 38.5, -85 + people / self.population, 39.5)
        body = {"mode": "live", "text": "Shelter now.", "channels": ["sms"], "to": {"area": area}}
        return body | fields

    def official(self, channels=("sms",)):
        """Named for their number, with their address on each channel under its name."""
        area, line = divmod(next(self.numbers), 100)
        number = f"+1{201 + area}55501{line:02}"
        addresses = {c: f"{number[1:]}@example.org" if c == "email" else number for c in channels}
        points = [{"channel": c, "address": address} for c, address in addresses.items()]
        return self.api.post("contacts/", {"name": number, "points": points}) | addresses

    def page(self, official, **ack):
        body = {"mode": "live", "text": "Spill", "channels": ["sms"], "ack": {"within": 900} | ack}
        return self.api.post("notifications/", body | {"to": {"contacts": [official["id"]]}})

    def timed_page(self, official=None):
        """Seconds from our request to the carrier's having it, and from reply to confirmation."""
        official = official or self.official()
        began = time.time()
        page = self.page(official)
        arrived = self.carrier.text_to(official["name"], page["code"])["at"]
        replied = self.carrier.do("send", number=official["name"], body="ack")
        return arrived - began, self.carrier.text_to(official["name"], "is yours")["at"] - replied


@contextmanager
def county(postgres=None, population=0, **settings):
    with Install(postgres, **settings) as install, CarrierProcess(install) as carrier:
        install.run("create_agency", "river", "--time-zone", "America/New_York")
        if population:
            install.python(
                f"from tests.support.population import *; populate('river', {population})"
            )
        yield County(install, carrier, install.api("river"), population)


def p95(values):
    return sorted(values)[max(0, round(len(values) * 0.95) - 1)]
