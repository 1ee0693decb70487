"""Warning of a disk that is filling, and keeping a little of it back for when it is full."""

import logging
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings
from django.db import connection

from directory.base.turns import in_turn
from notifications.alarms.kinds import DISK_LOW
from notifications.alarms.raising import Cause, everywhere
from notifications.alarms.watchdog import watch

logger = logging.getLogger(__name__)

_MB = 2**20
_LOW, _RESERVE, _SPARE = 500 * _MB, 32 * _MB, 16 * _MB


def _space() -> tuple[int, int]:
    """What is free, and how little counts as low."""
    usage = shutil.disk_usage(settings.WARNINGPOINT_HOME)
    return usage.free, min(_LOW, usage.total // 10)


@watch(DISK_LOW)
def free_space() -> Iterator[Cause]:
    free, low = _space()
    if free < low:
        yield from everywhere(DISK_LOW, f"The server's disk has less than {low // _MB} MB free.")


def keep_reserve() -> None:
    """Given up when the disk is full, it leaves room to raise the alarm and to go on paging."""
    (free, low), path = _space(), settings.WARNINGPOINT_HOME / "reserve"
    size = min(_RESERVE, low // 2)
    if free < size / 4 and path.exists():
        logger.error("The disk is full, so its reserve is given up")
        path.unlink(missing_ok=True)
    elif free > 2 * low and not path.exists():
        # Random, since a file system may store zeros in no space at all.
        path.write_bytes(os.urandom(size))


def keep_spare_pages() -> None:
    """Room inside SQLite's own files, which whatever is filling the disk cannot take.

    Writing a large row and dropping it leaves free pages in the database and a long log file,
    and SQLite uses both again before it asks the disk for more.
    """
    free, low = _space()
    log = Path(f"{connection.settings_dict['NAME']}-wal")
    if connection.vendor != "sqlite" or not log.exists() or free < low + 2 * _SPARE:
        return
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size"
        )
        if min(cursor.fetchone()[0], log.stat().st_size) < _SPARE / 2:
            with in_turn():
                cursor.execute(f"CREATE TABLE spare_pages AS SELECT zeroblob({_SPARE})")
                cursor.execute("DROP TABLE spare_pages")
            cursor.execute("PRAGMA wal_checkpoint(PASSIVE)")
