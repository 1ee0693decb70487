"""Everything that takes time is a generator, and one heap of timers drives them all."""

import heapq
import itertools
import threading
import time
from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any, TypeVar

T = TypeVar("T")


@dataclass(slots=True)
class Fetch:
    """One HTTP request. It is answered with (status, content type, body)."""

    method: str
    url: str
    form: dict[str, str]
    headers: dict[str, str]
    connect_seconds: float
    read_seconds: float
    receipt: bool


Fetched = tuple[int, str, bytes]
# A script yields a request, seconds to wait, or None to wait until it is woken.
Script = Generator[Fetch | float | None, Any, T]


@dataclass(slots=True, eq=False)
class Task:
    script: Script[Any]
    # Only the timer that carries this ticket may resume the task.
    ticket: int = -1
    waiting: bool = False
    cancelled: bool = False


class Timers:
    def __init__(self) -> None:
        # Guards all of the carrier's state. It is never held across a request.
        self.lock = threading.RLock()
        self.on_change: Callable[[], None] = lambda: None
        self._heap: list[tuple[float, int, Task, Any]] = []
        self._tickets = itertools.count()

    def start(self, script: Script[Any]) -> Task:
        task = Task(script)
        self.resume(task)
        return task

    def resume(self, task: Task, value: Any = None) -> None:
        with self.lock:
            task.waiting = False
            self._push(task, 0, value)
        self.on_change()

    def wake(self, task: Task | None) -> None:
        """Cut a wait short. The script is sent True, where a timer sends None."""
        if task and task.waiting:
            self.resume(task, True)

    def next_due(self) -> float | None:
        with self.lock:
            while self._heap:
                due, ticket, task, _ = self._heap[0]
                if ticket == task.ticket and not task.cancelled:
                    return due
                heapq.heappop(self._heap)
            return None

    def is_due(self) -> bool:
        due = self.next_due()
        # A clock that a test sets is rounded to microseconds.
        return due is not None and due <= time.time() + 1e-5

    def step(self) -> tuple[Task, Fetch] | None:
        """Run one due script to its next yield. The caller makes any request, then resumes it."""
        with self.lock:
            if not self.is_due():
                return None
            _, _, task, value = heapq.heappop(self._heap)
            task.waiting = False
            try:
                wanted = task.script.send(value)
            except StopIteration:
                return None
            if isinstance(wanted, Fetch):
                return task, wanted
            task.waiting = True
            if wanted is not None:
                self._push(task, wanted, None)
            return None

    def _push(self, task: Task, seconds: float, value: Any) -> None:
        task.ticket = next(self._tickets)
        heapq.heappush(self._heap, (time.time() + seconds, task.ticket, task, value))


def cancel(task: Task | None) -> None:
    if task:
        task.cancelled = True
