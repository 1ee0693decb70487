"""The sandbox as a process of its own, so that it takes no time from the one that measures."""

import subprocess
import sys

import requests

from tests.support.servers import wait_for


class CarrierProcess:
    def __init__(self, install):
        self.install, self.url, self.session = install, install.carrier_url, requests.Session()

    def __enter__(self):
        options = self.install.sandbox_options.items()
        words = [f"--{name.replace('_', '-')}={value}" for name, value in options]
        command = [sys.executable, "-m", "notifications.sandbox", *words]
        self.process = subprocess.Popen(command, env=self.install.env, stdout=subprocess.PIPE)
        self.process.stdout.readline()
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate()

    def do(self, action, **body):
        """Returns the time at which the sandbox did it."""
        response = self.session.post(f"{self.url}/control/{action}", json=body, timeout=60)
        assert response.ok, response.text
        return response.json()["at"]

    def reset(self, **behavior):
        self.do("reset")
        self.do("carrier", **behavior)

    def _get(self, path, **params):
        return self.session.get(f"{self.url}/control/{path}", params=params, timeout=120).json()

    def count(self):
        return self._get("received", counts=1)["texts"]

    def is_idle(self):
        """Whether every webhook has been answered."""
        return not self._get("received", counts=1)["webhooks_waiting"]

    def texts(self, skip=0):
        return self._get("received", skip=skip)["messages"]

    def calls(self):
        return self._get("received")["calls"]

    def got(self, address, words, kind="text"):
        """Each text, call or email that brought these words to a phone or mailbox."""
        phones = [p for p in self._get("phones", q=address)["phones"] if p["address"] == address]
        items = [item for phone in phones for item in phone["items"]]
        return [item for item in items if item["kind"] == kind and words in item["text"]]

    def text_to(self, number, words, seconds=90):
        """Waits for it."""
        return wait_for(f"“{words}” at {number}", lambda: self.got(number, words), seconds)[0]
