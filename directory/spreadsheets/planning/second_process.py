"""Sharing the reading of a large file with a copy of this process, on another core."""

import gc
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections

Item = TypeVar("Item")
Result = TypeVar("Result")

ALONE = 5  # So few items are not worth a process.


def map_shared(work: Callable[[Item], Result], items: Iterator[Item]) -> Iterator[Result]:
    """`map`, for work that changes nothing. Whatever the copy fails to do is done here."""
    yield from map(work, islice(items, ALONE))
    theirs = list(islice(items, 2))
    # A copy would inherit the locks of other threads, as in a worker, with nobody to free them.
    if not theirs or threading.active_count() > 1 or sys.platform != "linux":
        yield from map(work, chain(theirs, items))
        return
    with _copy(work) as pipe:
        _send(pipe, theirs)
        while theirs:
            # One in three, since this process also makes the items and uses the results.
            ours = list(map(work, islice(items, 1)))
            following = list(islice(items, 2))
            results = _receive(pipe)
            _send(pipe, following)
            yield from results or map(work, theirs)
            yield from ours
            theirs = following


def _send(pipe: Connection, items: list[Any]) -> None:
    with suppress(OSError):
        pipe.send(items)


def _receive(pipe: Connection) -> Any:
    with suppress(OSError, EOFError):
        return pipe.recv()


@contextmanager
def _copy(work: Callable[[Any], Any]) -> Iterator[Connection]:
    ours, theirs = Pipe()
    pid = None
    with suppress(OSError):
        pid = os.fork()
    if pid == 0:
        ours.close()
        _serve(work, theirs)
    theirs.close()
    try:
        yield ours
    finally:
        ours.close()  # This ends it, as our death would.
        if pid:
            os.waitpid(pid, 0)


def _serve(work: Callable[[Any], Any], pipe: Connection) -> NoReturn:
    try:
        gc.freeze()  # Collecting would copy the memory that the two share.
        # The connection is the other's: neither use it, nor let it be closed.
        _theirs, connections[DEFAULT_DB_ALIAS] = connections[DEFAULT_DB_ALIAS], None  # type: ignore[assignment]
        while True:
            items, results = pipe.recv(), None
            with suppress(Exception):
                results = list(map(work, items))
            pipe.send(results)
    finally:
        os._exit(0)
