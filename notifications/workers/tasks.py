"""Celery tasks. Each is only a nudge: the database says what there is to do."""

import threading

from celery import shared_task

from notifications.flow import deadlines
from notifications.models import Lane
from notifications.workers import scheduler
from notifications.workers.drain import DRAINS, stopping
from notifications.workers.heartbeats import beat

_running = {lane: threading.Lock() for lane in Lane.values}


def drain(lane: str) -> None:
    DRAINS[lane].run()


def run_deadlines(lane: str) -> None:
    if _running[lane].acquire(blocking=False):
        try:
            while deadlines.run_due_deadlines(lane) and not stopping.is_set():
                pass
        finally:
            _running[lane].release()


def tick(queue: str) -> None:
    beat(queue)
    if queue in Lane.values:
        run_deadlines(queue)


def run_job(name: str) -> None:
    scheduler.run_job(name)


# The names are fixed, since a clock or worker of another release may share the broker.
for _name, _function in {"drain": drain, "tick": tick, "chore": run_job}.items():
    shared_task(_function, name=f"notifications.tasks.{_name}", ignore_result=True)
