"""Taking turns at SQLite's one write lock, so that a large job never keeps a page waiting.

SQLite's own waiters poll, and whoever writes again and again starves them. So a large job writes
in short transactions, each `in_turn`, and every other write goes ahead of the next of them.
Two file locks keep that order. They guard no data, and the system frees them if a process dies.
"""

import fcntl
import os
import re
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any

from django.db import connection, transaction
from django.db.backends.signals import connection_created
from django.dispatch import receiver

_WRITE = re.compile(r"\s*(BEGIN IMMEDIATE|INSERT|UPDATE|DELETE)", re.IGNORECASE)
# Seconds for which a job gives way. A steady stream of small writes must not stop a call-out.
_PATIENCE = 0.05
_has_turn: ContextVar[bool] = ContextVar("has_turn", default=False)


def _is_shared_file(db: Any) -> bool:
    return db.vendor == "sqlite" and not db.is_in_memory_db()


def _open(db: Any, stack: ExitStack) -> list[int]:
    """The locks of those who wait, and of the turn. With none, as on a full disk, order is lost."""
    files = []
    for name in ("waiting", "turn"):
        try:
            path = f"{db.settings_dict['NAME']}-{name}"
            files.append(os.open(path, os.O_RDONLY | os.O_CREAT, 0o644))
        except OSError:
            return []
        stack.callback(os.close, files[-1])
    return files


def _take_turn(waiting: int, turn: int) -> None:
    since = None
    while True:
        fcntl.flock(turn, fcntl.LOCK_EX)
        since = since or time.monotonic()
        try:
            fcntl.flock(waiting, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if time.monotonic() - since > _PATIENCE:
                return
            fcntl.flock(turn, fcntl.LOCK_UN)
            time.sleep(0.002)
        else:
            fcntl.flock(waiting, fcntl.LOCK_UN)
            return


@contextmanager
def in_turn() -> Iterator[None]:
    """One transaction of a large job. Keep it to some 30 ms, and do the reading before it."""
    with ExitStack() as stack:
        if _is_shared_file(connection) and not connection.in_atomic_block:
            if files := _open(connection, stack):
                _take_turn(*files)
            stack.callback(_has_turn.reset, _has_turn.set(True))
        with transaction.atomic():
            yield
            # Before the commit, which may go on to a checkpoint that needs no lock.
            stack.close()


def _go_first(
    execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]
) -> Any:
    db = context["connection"]
    if db.in_atomic_block or _has_turn.get() or not _WRITE.match(sql):
        return execute(sql, params, many, context)
    with ExitStack() as stack:
        if files := _open(db, stack):
            for file in files:
                fcntl.flock(file, fcntl.LOCK_SH)
            fcntl.flock(files[-1], fcntl.LOCK_UN)
        return execute(sql, params, many, context)


@receiver(connection_created)
def _order_writes(connection: Any, **_: Any) -> None:
    if _is_shared_file(connection) and _go_first not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _go_first)
