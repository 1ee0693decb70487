"""A worker's loop: claim a batch, send it outside any transaction, record results in bulk."""

import threading
import time
from collections import deque
from datetime import timedelta

from django.utils import timezone

from notifications.alarms.trouble import report_clock_step
from notifications.channels.event_loop import start_requests
from notifications.channels.provider import SendJob
from notifications.channels.reports import Report
from notifications.flow.results import apply_reports, record
from notifications.models import Lane
from notifications.outbox.claim import BATCH, claim
from notifications.outbox.clock_steps import shift_timers

# The longest pause between rounds while requests are out. Longer rounds mean fewer statements.
_ROUND = {Lane.PAGE: 0.05, Lane.BULK: 0.15}
_MOST_IN_FLIGHT = 2 * BATCH

stopping = threading.Event()


class Drain:
    """One to a lane in each process."""

    def __init__(self, lane: Lane) -> None:
        self.lane = lane
        self._running = threading.Lock()
        self._nudged = threading.Event()
        self._wake = threading.Event()
        # These outlive a run, so results that met a database outage are recorded by the next.
        self._finished: deque[tuple[SendJob, Report]] = deque()
        self._started = self._returned = 0

    def run(self, patient: bool = True) -> int:
        """Work until nothing is due, and return the number of deliveries handled.

        A patient run also waits for the pace to allow more.
        """
        self._nudged.set()
        self._wake.set()
        handled = 0
        # Checked again after letting go, or a nudge that came at the last moment would be lost.
        while self._nudged.is_set() and self._running.acquire(blocking=False):
            try:
                handled += self._work(patient)
            finally:
                self._running.release()
        return handled

    @property
    def _in_flight(self) -> int:
        return self._started - self._returned

    def _work(self, patient: bool) -> int:
        handled = 0
        while True:
            self._nudged.clear()
            self._wake.clear()
            quiet = not self._in_flight
            self._record()
            taken, wait = self._start_more()
            handled += taken
            if quiet and not taken and (wait is None or not patient):
                return handled
            if wait != 0 and (self._in_flight or not (self._finished or taken)):
                self._pause(wait)

    def _start_more(self) -> tuple[int, float | None]:
        if stopping.is_set() or self._in_flight > _MOST_IN_FLIGHT - BATCH:
            return 0, None
        claimed = claim(self.lane)
        if claimed.clock_step:
            _follow_clock(claimed.clock_step)
            return 1, 0
        self._started += len(claimed.jobs)
        if claimed.jobs:
            start_requests(claimed.jobs, self._done)
        if claimed.refused:
            apply_reports(claimed.refused)
        return len(claimed.jobs) + len(claimed.refused), claimed.wait

    def _pause(self, wait: float | None) -> None:
        longest = _ROUND[self.lane] if self._in_flight else 0.5
        began = time.monotonic()
        self._wake.wait(min(longest, longest if wait is None else wait))
        if self.lane == Lane.BULK and wait is not None:
            # At a high rate the next send is always a moment away; let a batch build up.
            time.sleep(max(0, min(0.03, began + 0.03 - time.monotonic())))

    def _done(self, job: SendJob, report: Report) -> None:
        self._finished.append((job, report))
        self._returned += 1
        if not self._in_flight:
            self._wake.set()

    def _record(self) -> None:
        results = [self._finished.popleft() for _ in range(len(self._finished))]
        if results:
            try:
                record(results)
            except Exception:
                self._finished.extend(results)
                raise


def _follow_clock(step: timedelta) -> None:
    shift_timers(step, timezone.now())
    report_clock_step(step)


DRAINS = {lane.value: Drain(lane) for lane in Lane}
