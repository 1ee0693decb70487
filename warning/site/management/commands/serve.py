import fcntl
import os
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connections

from directory.base import commands
from notifications.workers.heartbeats import forget_heartbeats
from warning.site.processes import refuse_if_taken, run_all
from warning.site.supervisor import stop_on_signals


class Command(commands.Command):
    help = "Migrate, then run and supervise the web server, the workers and the clock."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
        parser.add_argument("--web-workers", type=int, default=2)
        parser.add_argument("--bulk-workers", type=int, default=1, help="processes for call-outs")

    def handle(self, port: int, host: str, web_workers: int, bulk_workers: int, **_: Any) -> None:
        stop, home = stop_on_signals(), settings.WARNINGPOINT_HOME
        url = os.environ.get("PUBLIC_URL") or f"http://127.0.0.1:{port}"
        with (home / "serve.lock").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise CommandError(f"{home} is already being served.") from None
            refuse_if_taken(host, port)
            call_command("migrate", verbosity=0)
            forget_heartbeats()
            connections.close_all()
            self.stdout.write(f"Serving {url}. Data is in {home}.")
            self.stdout.flush()
            run_all(stop, url, host, port, web_workers, bulk_workers)
