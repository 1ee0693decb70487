"""Celery tasks. Each is only a nudge: the database says what there is to do."""

import threading

from celery import shared_task

from notifications import deadlines, rounds
from notifications.heartbeats import beat
from notifications.models import Lane
from notifications.outbox.drain import DRAINS, stopping

_tending = {lane: threading.Lock() for lane in Lane.values}


def drain(lane: str) -> None:
    DRAINS[lane].run()


def tend(lane: str) -> None:
    if _tending[lane].acquire(blocking=False):
        try:
            while deadlines.tend(lane) and not stopping.is_set():
                pass
        finally:
            _tending[lane].release()


def tick(queue: str) -> None:
    beat(queue)
    if queue in Lane.values:
        tend(queue)


def chore(name: str) -> None:
    rounds.run_chore(name)


for _function in (drain, tick, chore):
    shared_task(_function, ignore_result=True)
