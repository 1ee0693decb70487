"""The workers' Celery app. `warningpoint worker QUEUE` runs it."""

import os
from importlib import import_module
from typing import Any

import django
from celery import Celery, signals
from django.conf import settings
from django.db import close_old_connections

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "warning.site.settings")
django.setup()

# Celery's own Django glue reconnects to the database for every task.
app = Celery("warningpoint", broker=settings.BROKER_URL, fixups=[])
app.conf.update(
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    worker_enable_remote_control=False,
    # Tasks are cheap nudges, and a full prefetch would stall them behind a long drain.
    worker_prefetch_multiplier=32,
)
import_module("notifications.workers.tasks")
stopping = import_module("notifications.workers.drain").stopping


def _keep_our_logging(**_: Any) -> None:
    """Having any receiver stops Celery from replacing Django's logging."""


def _drop_dead_connections(**_: Any) -> None:
    close_old_connections()


def _finish_up(**_: Any) -> None:
    stopping.set()


signals.setup_logging.connect(_keep_our_logging)
signals.task_prerun.connect(_drop_dead_connections)
signals.worker_shutting_down.connect(_finish_up)
