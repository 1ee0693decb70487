"""Warning of a disk that is filling, and keeping a little of it back for when it is full."""

import logging
import os
import shutil
from collections.abc import Iterator

from django.conf import settings

from notifications.alarms.kinds import DISK_LOW
from notifications.alarms.raising import Cause, everywhere
from notifications.alarms.watchdog import watch

logger = logging.getLogger(__name__)

_MB = 2**20
_LOW, _RESERVE = 500 * _MB, 32 * _MB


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
