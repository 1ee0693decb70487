import os
import warnings
from argparse import ArgumentParser
from importlib import import_module
from typing import Any

from celery.exceptions import SecurityWarning
from django.core.management import BaseCommand

from notifications.heartbeats import QUEUES
from warning.site.celery import app

# A drain holds one thread for as long as there is work, and sends concurrently from it.
THREADS = {"page": 12, "bulk": 3, "chores": 6}


class Command(BaseCommand):
    help = "Run one Celery worker."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("queue", choices=QUEUES)

    def handle(self, queue: str, **_: Any) -> None:
        # Celery's warning about root concerns pickled tasks, and ours are JSON.
        warnings.simplefilter("ignore", SecurityWarning)
        # The SDK loads this on first use, which would delay the first page.
        import_module("twilio.rest.api.v2010")
        app.worker_main(
            [
                "--quiet",
                "worker",
                f"--queues={queue}",
                f"--hostname={queue}-{os.getpid()}@%h",
                "--pool=threads",
                f"--concurrency={THREADS[queue]}",
                "--without-gossip",
                "--without-mingle",
                "--without-heartbeat",
            ]
        )
