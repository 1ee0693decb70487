import fcntl
import os
import socket
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connections

from directory import commands
from notifications.heartbeats import QUEUES, forget_heartbeats
from warning.site.embedded import broker_command
from warning.site.supervisor import Child, stop_on_signals, supervise, warningpoint


class Command(commands.Command):
    help = "Migrate, then run and supervise the web server, the workers and the clock."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
        parser.add_argument("--web-workers", type=int, default=2)
        parser.add_argument("--bulk-workers", type=int, default=1, help="processes for call-outs")

    def handle(self, port: int, host: str, web_workers: int, bulk_workers: int, **_: Any) -> None:
        stop = stop_on_signals()
        with (settings.WARNINGPOINT_HOME / "serve.lock").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise CommandError(
                    f"{settings.WARNINGPOINT_HOME} is already being served."
                ) from None
            _refuse_if_taken(host, port)
            call_command("migrate", verbosity=0)
            forget_heartbeats()
            connections.close_all()
            environment = dict(os.environ)
            url = environment["PUBLIC_URL"] = (
                os.environ.get("PUBLIC_URL") or f"http://127.0.0.1:{port}"
            )
            web = ["--host", host, "--port", str(port), "--workers", str(web_workers)]
            queues = [*QUEUES, *["bulk"] * (bulk_workers - 1)]
            children = [
                Child("web", warningpoint("web", *web)),
                *(Child(f"{queue} worker", warningpoint("worker", queue)) for queue in queues),
                Child("clock", warningpoint("clock")),
            ]
            broker = [] if settings.REDIS_URL else [Child("broker", broker_command())]
            self.stdout.write(f"Serving {url}. Data is in {settings.WARNINGPOINT_HOME}.")
            self.stdout.flush()
            supervise(children, broker, environment, stop)


def _refuse_if_taken(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot listen on {host}:{port}: {error}. Try --port.") from None
