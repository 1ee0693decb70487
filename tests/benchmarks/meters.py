"""What processes have used: CPU, memory and SQL statements."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    # Texts a second, and seconds of CPU for each.
    rate: float
    cpu: float


def cpu_seconds(*pids):
    """Of these processes and all below them, living or ended."""
    total = 0
    for root in map(psutil.Process, pids):
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                total += sum(process.cpu_times()[:4])
    return total


def peak_megabytes(pid):
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def statements(install):
    """So far, BEGIN and COMMIT included. On SQLite, the install must run with `counting`."""
    if install.postgres:
        return int(install.sql("SELECT sum(calls) FROM pg_stat_statements")[0][0])
    return sum(int.from_bytes(path.read_bytes()) for path in install.home.glob("statements-*"))
