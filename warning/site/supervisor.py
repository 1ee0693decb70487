"""Running the product's processes on one machine: start them, restart them, leave none behind."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field

import psutil

logger = logging.getLogger(__name__)

# The patience for a frozen process that holds others up, such as a web worker with its requests.
SOON = 0.8
_GRACE_SECONDS = 15
_PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None


def warningpoint(*arguments: str) -> list[str]:
    return [sys.executable, "-m", "warning.site", *arguments]


def stop_on_signals() -> threading.Event:
    stop = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, lambda *_: stop.set())
    return stop


def die_with_parent() -> None:
    """Even when the parent is killed outright, where the system allows."""
    if _prctl:
        _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


@dataclass
class Child:
    name: str
    command: list[str]
    process: subprocess.Popen[bytes] | None = None
    started_at: float = field(default=float("-inf"))
    # Seconds for which it may stay frozen.
    patience: float = 10

    def keep_alive(self, environment: dict[str, str]) -> None:
        if self.process and self.process.poll() is None:
            return
        if self.process:
            logger.error("%s ended with %s; starting it again", self.name, self.process.returncode)
            self.kill()
        # A child that cannot start must not spin.
        if time.monotonic() - self.started_at > 2:
            self.started_at = time.monotonic()
            self.process = subprocess.Popen(
                self.command,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,  # Logs go to standard error.
                start_new_session=True,
                preexec_fn=die_with_parent,
            )

    def kill(self) -> None:
        """Its own children too."""
        if self.process:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
        self.process = None


class FreezeWatch:
    """Kills a process that the system has stopped, so that it is started again."""

    def __init__(self, children: list[Child]) -> None:
        self.children = children
        self._since: dict[psutil.Process, float] = {}

    def look(self) -> None:
        now, frozen = time.monotonic(), {}
        own = {child.process.pid: child for child in self.children if child.process}
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                if process.status() == psutil.STATUS_STOPPED:
                    frozen[process] = self._since.get(process, now)
                    child = own.get(process.pid)
                    if now - frozen[process] >= (child.patience if child else SOON):
                        logger.error("Process %s is frozen; killing it", process.pid)
                        process.kill()
        self._since = frozen


def supervise(
    children: list[Child], last: list[Child], environment: dict[str, str], stop: threading.Event
) -> None:
    """`last` are those that the others need until they have stopped."""
    watch = FreezeWatch([*last, *children])
    try:
        while not stop.is_set():
            for child in (*last, *children):
                child.keep_alive(environment)
            watch.look()
            stop.wait(0.2)
    finally:
        _stop(children)
        _stop(last)


def _stop(children: list[Child]) -> None:
    running = [child.process for child in children if child.process]
    for process in running:
        process.terminate()
    deadline = time.monotonic() + _GRACE_SECONDS
    for process in running:
        with suppress(subprocess.TimeoutExpired):
            process.wait(max(0, deadline - time.monotonic()))
    for child in children:
        child.kill()
