import os
import threading
import warnings
from argparse import ArgumentParser
from typing import Any

from celery.exceptions import SecurityWarning
from django.core.management import BaseCommand

from notifications.channels.provider import PROVIDERS
from notifications.models import Lane
from notifications.workers.clock import Clock
from notifications.workers.drain import stopping
from notifications.workers.heartbeats import QUEUES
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
        for provider in PROVIDERS.values():
            provider.warm_up()
        if queue != Lane.PAGE:
            os.nice(5)  # When the cores are full, pages and the web server go first.
        else:
            threading.Thread(target=Clock().stand_by, args=[stopping], daemon=True).start()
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
