"""Taking turns at SQLite's one write lock, so that a large job never keeps a page waiting.

SQLite's own waiters sleep ever longer, and whoever writes again and again starves them. So we do
the waiting. A large job writes in short transactions, each `in_turn`, and begins one only when no
other write is waiting. Those say that they are by a file lock, which guards no data.
"""

import fcntl
import os
import re
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any

from django.db import OperationalError, transaction
from django.db.backends.signals import connection_created
from django.dispatch import receiver

_WRITE = re.compile(r"\s*(BEGIN IMMEDIATE|INSERT|UPDATE|DELETE)", re.IGNORECASE)
# Seconds for which a job gives way. A steady stream of small writes must not stop a call-out.
_PATIENCE = 0.15
_POLL = 0.002
_BUSY = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_BUSY_RECOVERY)
_is_job: ContextVar[bool] = ContextVar("is_job", default=False)


@contextmanager
def in_turn() -> Iterator[None]:
    """One transaction of a large job. Keep it to some 30 ms, and do the reading before it."""
    with ExitStack() as stack:
        token = _is_job.set(True)
        try:
            stack.enter_context(transaction.atomic())
        finally:
            _is_job.reset(token)
        yield


def _in_order(
    execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]
) -> Any:
    db, write = context["connection"], partial(execute, sql, params, many, context)
    if db.in_atomic_block or many or not _WRITE.match(sql):
        return write()
    with ExitStack() as stack:
        try:
            path = f"{db.settings_dict['NAME']}-waiting"
            waiting = os.open(path, os.O_RDONLY | os.O_CREAT, 0o644)
        except OSError:  # As on a full disk.
            return write()
        stack.callback(os.close, waiting)
        (usual,) = db.connection.execute("PRAGMA busy_timeout").fetchone()
        db.connection.execute("PRAGMA busy_timeout = 0")
        stack.callback(db.connection.execute, f"PRAGMA busy_timeout = {usual:d}")
        return _keep_trying(write, waiting, usual / 1000)


def _keep_trying(write: Callable[[], Any], waiting: int, seconds: float) -> Any:
    began, is_job = time.monotonic(), _is_job.get()
    while True:
        waited = time.monotonic() - began
        if not is_job:
            _lock(waiting, fcntl.LOCK_SH)
        if not is_job or waited > _PATIENCE or _nobody_is(waiting):
            try:
                return write()
            except OperationalError as error:
                if getattr(error.__cause__, "sqlite_errorcode", 0) not in _BUSY or waited > seconds:
                    raise
        time.sleep(_POLL)


def _nobody_is(waiting: int) -> bool:
    return _lock(waiting, fcntl.LOCK_EX) and _lock(waiting, fcntl.LOCK_UN)


def _lock(file: int, how: int) -> bool:
    """It never waits, so a frozen process that holds the lock stops nobody."""
    try:
        fcntl.flock(file, how | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


@receiver(connection_created)
def _order_writes(connection: Any, **_: Any) -> None:
    on_disk = connection.vendor == "sqlite" and not connection.is_in_memory_db()
    if on_disk and _in_order not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _in_order)
