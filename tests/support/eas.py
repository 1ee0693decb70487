"""An EAS area to send messages in, and outside programs to judge its audio."""

import os
import re
import shutil
import subprocess
from types import SimpleNamespace

import numpy as np
import pytest
import yaml

from directory.base.members import enroll
from directory.models import Agency
from directory.plans.load import find_plan, load_plan
from directory.sites.models import Notifier, Station
from warning.eas.audio import narration
from warning.eas.audio.waves import RATE
from warning.eas.models import Line

EXAMPLE = {
    "mode": "live",
    "notifier": "ALLECOEM",
    "event": "HMW",
    "locations": ["039003"],
    "valid_minutes": 60,
    "text": "Chlorine leak in south Lima. Stay indoors.",
}


def need(program):
    if not shutil.which(program):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")


def decoded(wav, telephone=False):
    """The codes that multimon-ng hears, each once."""
    need("sox"), need("multimon-ng")
    if telephone:
        wav = _run("sox -t wav - -r 8000 -e u-law -t wav - sinc 300-3400", wav)
    raw = _run("sox -t wav - -t raw -e signed -b 16 -c 1 -r 22050 -", wav)
    lines = _run("multimon-ng -q -a EAS -t raw -", raw).decode().splitlines()
    return list(dict.fromkeys(line.removeprefix("EAS: ") for line in lines))


def _run(command, data):
    return subprocess.run(command.split(), input=data, capture_output=True, check=True).stdout


def hum(seconds, rate=RATE, hertz=440):
    return (0.3 * np.sin(2 * np.pi * hertz * np.arange(int(seconds * rate)) / rate)).astype("f4")


class Area:
    """Lima as its desk sees it. With a clock it has invented numbers."""

    def __init__(self, api_as, plan="lima", clock=None):
        self.agency = load_plan(plan, demo_people=bool(clock), residents=0)
        self.api_as, self.clock, self.api = api_as, clock, api_as(self.agency)

    def request(self, api=None, **changes):
        body = {name: value for name, value in (EXAMPLE | changes).items() if value is not None}
        return (api or self.api).post("eas-messages/", body)

    def send(self, api=None, **changes):
        response = self.request(api, **changes)
        assert response.status_code == 201, response.data
        return Activation(self, response.data["id"])

    def user_of(self, code):
        member = enroll(self.agency, code, "dispatcher")
        Notifier.objects.get(agency=self.agency, code=code).users.add(member)
        return self.api_as(self.agency, "dispatcher", code)

    def findings(self):
        rows = self.api.get("readiness/").json()["results"]
        return [row for row in rows if row["code"].startswith("eas-")]

    def waiting(self):
        return self.api.get("eas-messages/waiting/").json()["results"]


class Activation:
    """A message as the API shows it now."""

    def __init__(self, area, pk):
        self.area, self.id = area, pk

    def get(self, part=""):
        if self.area.clock:
            self.area.clock.advance(seconds=1)
        return self.area.api.get(f"eas-messages/{self.id}/{part}")

    def post(self, action, api=None, **body):
        return (api or self.area.api).post(f"eas-messages/{self.id}/{action}/", body)

    def __getattr__(self, name):
        return self.get().json()[name]

    @property
    def statuses(self):
        return {relay["station"]: relay["status"] for relay in self.relays}


@pytest.fixture
def plain_voice(monkeypatch):
    """A hum stands in for speech, where the voice is not what is being tested."""
    monkeypatch.setattr(narration, "synthesize", lambda text: hum(len(text) / 200))


@pytest.fixture(scope="session")
def small_plan(tmp_path_factory):
    """Lima with four stations and three notifiers, which loads much faster."""
    folder = tmp_path_factory.mktemp("plan") / "lima"
    shutil.copytree(find_plan("lima"), folder, ignore=shutil.ignore_patterns("transmitters.*"))
    kept = ["wimt-fm", "wkxa-fm", "wert-am", "wktn-fm", "allecoem", "allecoso", "ohiostem"]
    for path in (folder / "stations.yaml", folder / "notifiers.yaml"):
        rows = yaml.safe_load(path.read_text())
        path.write_text(yaml.safe_dump([row for row in rows if row["slug"] in kept]))
    area = folder / "eas.yaml"
    area.write_text(re.sub(r"\[allecoem.*", "[allecoem]", area.read_text()))
    return folder


@pytest.fixture
def quiet_lima(api_as, small_plan, plain_voice):
    """The small plan, with no provider."""
    return Area(api_as, small_plan)


@pytest.fixture
def fresh_lima(api_as, plain_voice):
    """Just loaded: no provider, no confirmed number and no EAS line."""
    return Area(api_as)


@pytest.fixture
def lima(api_as, small_plan, clock, phones, plain_voice):
    """With invented numbers, two participants, and EAS equipment that answers."""
    area = Area(api_as, small_plan, clock)
    for station in Station.objects.filter(network="eas"):
        station_phones = SimpleNamespace(staff=phones[station.contact], contact=station.contact)
        if line := Line.objects.filter(station=station).first():
            station_phones.number, station_phones.line = line.number, phones[line.number]
            station_phones.line.behave(calls="answer")
        setattr(area, station.call_sign.lower(), station_phones)
    area.notifier = phones[Notifier.objects.get(code="ALLECOEM").contact]
    committee = Agency.objects.get().fallback_group.contacts
    area.committee = phones[committee.filter(invented=True).first()]
    return area
