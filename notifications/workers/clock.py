"""Once a second, nudge the workers. If they cannot be reached, do their work here."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from django.db import close_old_connections

from directory.base.scheduled_jobs import all_jobs
from notifications.alarms.disk import keep_reserve, keep_spare_pages
from notifications.models import Lane
from notifications.outbox.nudge import broker
from notifications.workers import tasks
from notifications.workers.drain import stopping
from notifications.workers.heartbeats import QUEUES, beat, health
from notifications.workers.scheduler import due_jobs

logger = logging.getLogger(__name__)

# Seconds of a worker's silence after which the clock stands in for it.
_PATIENCE = {Lane.PAGE: 2.5, Lane.BULK: 10}
_CLOCK_PATIENCE = 2.5
# Seconds. Any oftener, and a large write that uses spare pages up would be slowed by their making.
_SPARE_EVERY = 60


class Clock:
    """Two clocks at once are harmless: every piece of work is claimed in the database."""

    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(8, thread_name_prefix="stand-in")
        self._running: dict[tuple[str, str], Future[None]] = {}

    def run(self, stop: threading.Event) -> None:
        spare_at = time.monotonic()
        while not stop.is_set():
            began = time.monotonic()
            _guarded(keep_reserve)
            _guarded(self.tick)
            if began >= spare_at:
                spare_at = began + _SPARE_EVERY
                _guarded(keep_spare_pages)
            stop.wait(max(0, began + 1 - time.monotonic()))
        stopping.set()
        self._threads.shutdown()

    def stand_by(self, stop: threading.Event) -> None:
        """For a worker to run: escalations and alarms must not stop because the clock has."""
        while not stop.wait(1):
            _guarded(lambda: None if health(_CLOCK_PATIENCE)["clock"] else self._nudge())

    def tick(self) -> None:
        self._nudge()
        beat("clock")

    def _nudge(self) -> None:
        publish = broker().publish
        heard = {queue: publish("tick", queue, queue) for queue in QUEUES}
        for lane, patience in _PATIENCE.items():
            heard[lane] = publish("drain", lane, lane) and health(patience)[lane]
            if not heard[lane]:
                self._stand_in(tasks.run_deadlines, lane)
                self._stand_in(tasks.drain, lane)
        for name in due_jobs():
            if not all_jobs()[name].urgent:
                publish("chore", "chores", name)
            elif not (heard[Lane.PAGE] and publish("chore", Lane.PAGE, name)):
                self._stand_in(tasks.run_job, name)

    def _stand_in(self, task: Callable[[str], None], argument: str) -> None:
        key = (task.__name__, argument)
        if key not in self._running or self._running[key].done():
            self._running[key] = self._threads.submit(_guarded, lambda: task(argument))


def _guarded(work: Callable[[], object]) -> None:
    try:
        close_old_connections()
        work()
    except Exception:
        logger.exception("The clock carries on after a fault")
