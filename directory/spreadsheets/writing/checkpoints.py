"""Moving SQLite's log into its database outside an import's turns, and on another core.

That is half the work of a turn, and it needs no lock.
"""

import sqlite3
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager

from django.db import connection

_TURNS = 6
_LONG_LOG = 50_000  # Pages: 200 MB.


class Checkpoints:
    def __init__(self, thread: ThreadPoolExecutor, db: sqlite3.Connection | None) -> None:
        self._thread, self._db = thread, db
        self._running: Future[None] | None = None
        self._turns = 0

    def start(self) -> None:
        if self._db:
            self._running = self._thread.submit(_checkpoint, self._db)

    def catch_up(self) -> None:
        """Now and then: the log starts over only if it has all been moved when a write begins."""
        self._turns += 1
        if self._running and not self._turns % _TURNS:
            with connection.wrap_database_errors:
                self._running.result()


def _checkpoint(db: sqlite3.Connection) -> None:
    # A long read, such as a backup, pins the log. Slow down, or it would fill the disk.
    for _ in range(10):
        _, length, moved = db.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()
        if length < _LONG_LOG or moved == length:
            return
        time.sleep(0.1)


@contextmanager
def checkpoints_apart() -> Iterator[Checkpoints]:
    with ExitStack() as stack:
        db = None
        if not connection.in_atomic_block:
            cursor = stack.enter_context(connection.cursor())
            # The checkpoint syncs each turn. One that a power cut takes first is lost whole.
            for name, value in (("wal_autocheckpoint", 0), ("synchronous", 1)):
                (usual,) = cursor.execute(f"PRAGMA {name}").fetchone()
                stack.callback(cursor.execute, f"PRAGMA {name} = {usual:d}")
                cursor.execute(f"PRAGMA {name} = {min(usual, value):d}")
            name = connection.settings_dict["NAME"]
            db = stack.enter_context(closing(sqlite3.connect(name, check_same_thread=False)))
        yield Checkpoints(stack.enter_context(ThreadPoolExecutor(1)), db)
