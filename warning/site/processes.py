"""The processes that make up a running install."""

import os
import socket
import threading

from django.conf import settings
from django.core.management import CommandError
from django.db import connection

from notifications.workers.heartbeats import QUEUES
from warning.site.embedded import broker_command
from warning.site.supervisor import SOON, Child, supervise, warningpoint


def refuse_if_taken(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot listen on {host}:{port}: {error}. Try --port.") from None


def run_all(
    stop: threading.Event, url: str, host: str, port: int, web_workers: int, bulk_workers: int
) -> None:
    web = ["--host", host, "--port", str(port), "--workers", str(web_workers)]
    queues = [*QUEUES, *["bulk"] * (bulk_workers - 1)]
    # On SQLite any of these may be holding the one lock that every write needs.
    patience = SOON if connection.vendor == "sqlite" else Child.patience
    children = [
        Child("web", warningpoint("web", *web)),
        *(
            Child(f"{queue} worker", warningpoint("worker", queue), patience=patience)
            for queue in queues
        ),
        Child("clock", warningpoint("clock"), patience=patience),
    ]
    broker = [] if settings.REDIS_URL else [Child("broker", broker_command())]
    supervise(children, broker, dict(os.environ) | {"PUBLIC_URL": url}, stop)
