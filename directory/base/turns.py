"""Taking turns at SQLite's one write lock, so that a large job never keeps a page waiting.

SQLite's own waiters poll, and whoever writes again and again starves them. So a large job writes
in short transactions, each `in_turn`, and every other write goes ahead of the next of them.
"""

import fcntl
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any

from django.db import connection, transaction
from django.db.backends.signals import connection_created
from django.dispatch import receiver

_WRITES = ("BEGIN IMMEDIATE", "INSERT", "UPDATE", "DELETE")
_has_turn: ContextVar[bool] = ContextVar("has_turn", default=False)


def _is_shared_file(db: Any) -> bool:
    return db.vendor == "sqlite" and not db.is_in_memory_db()


@contextmanager
def _holding(db: Any, name: str, how: int) -> Iterator[None]:
    """The system frees these locks if the process dies. They order writes, and guard nothing."""
    with ExitStack() as stack:
        try:
            file = os.open(f"{db.settings_dict['NAME']}-{name}", os.O_RDONLY | os.O_CREAT, 0o644)
            stack.callback(os.close, file)
            fcntl.flock(file, how)
        except OSError:
            pass  # As on a full disk. The write goes ahead, out of turn.
        yield


@contextmanager
def in_turn() -> Iterator[None]:
    """One transaction of a large job. Keep it to some 30 ms, and do the reading before it."""
    with ExitStack() as stack:
        if _is_shared_file(connection) and not connection.in_atomic_block:
            stack.enter_context(_holding(connection, "jobs", fcntl.LOCK_EX))
            with _holding(connection, "waiting", fcntl.LOCK_EX):
                stack.enter_context(_holding(connection, "turn", fcntl.LOCK_EX))
            stack.callback(_has_turn.reset, _has_turn.set(True))
        with transaction.atomic():
            if _has_turn.get():
                transaction.on_commit(stack.close)  # Before anything else that follows the commit.
            yield


def _go_first(
    execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]
) -> Any:
    db = context["connection"]
    if db.in_atomic_block or _has_turn.get() or not sql.startswith(_WRITES):
        return execute(sql, params, many, context)
    with _holding(db, "waiting", fcntl.LOCK_SH), _holding(db, "turn", fcntl.LOCK_SH):
        return execute(sql, params, many, context)


@receiver(connection_created)
def _order_writes(connection: Any, **_: Any) -> None:
    if _is_shared_file(connection) and _go_first not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _go_first)
