import logging
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication

from warning.site.supervisor import die_with_parent


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Any:
        # Through our own handler, which scrubs what it writes.
        server_log = logging.getLogger("gunicorn.error")
        server_log.handlers, server_log.propagate = [], True
        # Now, so that the first page after a restart does not wait for the imports.
        get_resolver().reverse_dict  # noqa: B018
        return get_wsgi_application()


class Command(BaseCommand):
    help = "Run the web server alone."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--workers", type=int, default=2)

    def handle(self, port: int, host: str, workers: int, **_: Any) -> None:
        options = {
            "bind": f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
            "workers": workers,
            "worker_class": "warning.site.serving.worker.Worker",
            "preload_app": True,
            "graceful_timeout": 5,
            "loglevel": "warning",
            "control_socket_disable": True,
            "post_fork": lambda server, worker: die_with_parent(),
        }
        Server(options).run()
