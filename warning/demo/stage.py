"""What a story has to work with: the running product's API, the sandbox, and the terminal."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import requests
from django.conf import settings

from directory.base.members import issue_token
from directory.models import Agency, Contact, Role
from notifications.sandbox.server import Sandbox

Found = TypeVar("Found")

USER = "demo"


class WentWrong(Exception):
    pass


@dataclass
class Desk:
    """One agency's REST API, as its dispatcher reaches it."""

    agency: Agency

    @cached_property
    def token(self) -> str:
        return issue_token(self.agency, USER, Role.ADMIN, "Demo")

    def get(self, path: str) -> Any:
        return self.call("GET", path)

    def post(self, path: str, body: Any = None) -> Any:
        return self.call("POST", path, json=body or {})

    def call(self, method: str, path: str, **options: Any) -> Any:
        headers = {"Authorization": f"Bearer {self.token}"} | options.pop("headers", {})
        url = f"{settings.PUBLIC_URL}/api/v1/{path}"
        response = requests.request(method, url, headers=headers, timeout=30, **options)
        if not response.ok:
            raise WentWrong(f"{method} {path} answered {response.status_code}: {response.text}")
        is_json = "json" in response.headers.get("Content-Type", "")
        return response.json() if is_json else response.content


@dataclass
class Stage:
    sandbox: Sandbox
    desks: dict[str, Desk]
    stop: threading.Event
    # The file given with --alert.
    alert: Path | None = None

    def say(self, words: str = "") -> None:
        print(words, flush=True)

    def until(self, what: str, look: Callable[[], Found | None], seconds: float = 45) -> Found:
        deadline = time.monotonic() + seconds
        while not (found := look()):
            if self.stop.wait(0.05) or time.monotonic() > deadline:
                raise WentWrong(f"Gave up waiting for {what}.")
        return found

    def phone_of(self, contact_id: int, channel: str = "sms") -> Any:
        points = Contact.objects.get(pk=contact_id).points.dialable().filter(channel=channel)
        return self.sandbox.phone(points[0].address)

    def show_timeline(self, desk: Desk, notification_id: int) -> None:
        for event in desk.get(f"notifications/{notification_id}/timeline/")["results"]:
            self.say(f"  {datetime.fromisoformat(event['at']):%H:%M:%S}  {event['text']}")
