"""Bounding how long a frozen or cut-off process can keep its locks on PostgreSQL.

The server ends a session that sits idle inside a transaction for too long, which frees them.
SQLite has no such thing: there, `serve` restarts a frozen process.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.conf import settings
from django.db import connection, transaction
from django.db.backends.signals import connection_created
from django.dispatch import receiver

_SETTING = "idle_in_transaction_session_timeout"
_in_long_write: ContextVar[bool] = ContextVar("in_long_write", default=False)


def _milliseconds(kind: str) -> int:
    return int(settings.IDLE_TRANSACTION_SECONDS[kind] * 1000)


@receiver(connection_created)
def _bound_every_transaction(connection: Any, **_: Any) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SET {_SETTING} = {_milliseconds('any')}")


def _bound(kind: str) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SET LOCAL {_SETTING} = {_milliseconds(kind)}")


def hold_briefly() -> None:
    """Call before taking a lock that a page may have to wait for."""
    if not _in_long_write.get():
        _bound("brief")


@contextmanager
def long_write() -> Iterator[None]:
    """A transaction that may compute for seconds between statements, as a large audience does."""
    token = _in_long_write.set(True)
    try:
        with transaction.atomic():
            _bound("long")
            yield
    finally:
        _in_long_write.reset(token)
