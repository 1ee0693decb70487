from argparse import ArgumentParser
from typing import Any

import requests
from django.core.management import CommandError

from directory.base import commands
from notifications.workers.heartbeats import PARTS, health


class Command(commands.Command):
    help = "Exit with 1 unless this part of the install is working. For health checks."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("part", choices=["web", *PARTS])
        parser.add_argument("--port", type=int, default=8000, help="the web server's")

    def handle(self, part: str, port: int, **_: Any) -> None:
        if part == "web":
            # Its answer counts, and not its status, which is 503 while any other part is down.
            alive = requests.get(f"http://127.0.0.1:{port}/healthz", timeout=5).json()["database"]
        else:
            alive = health(30)[part]
        if not alive:
            raise CommandError(f"{part} is not working.")
