"""The usual settings, with each process counting its SQL statements in a file of its own."""

import mmap
import os
from functools import cache

from django.db.backends.signals import connection_created

from warning.site.settings import *  # noqa: F403
from warning.site.settings import WARNINGPOINT_HOME


@cache
def _counter(pid):
    with (WARNINGPOINT_HOME / f"statements-{pid}").open("w+b") as file:
        file.truncate(8)
        return mmap.mmap(file.fileno(), 8)


def _count(execute, sql, params, many, context):
    result = execute(sql, params, many, context)  # A try that finds the lock taken runs nothing.
    counter, more = _counter(os.getpid()), len(params) if many else 1 + sql.startswith("BEGIN")
    counter[:] = (int.from_bytes(counter) + more).to_bytes(8)
    return result


def _watch(connection, **_):
    if _count not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _count)


connection_created.connect(_watch)
