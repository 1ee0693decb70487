"""Backing up and restoring a large directory, each way between the two databases."""

import tempfile
from pathlib import Path

from tests.benchmarks.callouts import POPULATION, TUNING
from tests.benchmarks.imports import timed
from tests.support.county import county
from tests.support.install import Install
from tests.support.servers import Postgres


def run():
    with Postgres(**TUNING) as postgres, tempfile.TemporaryDirectory() as folder:
        first, second = Path(folder, "first.zip"), Path(folder, "second.zip")
        with county(postgres.url, POPULATION) as river:
            yield _row("Backup of PostgreSQL", river.install, "backup", first)
        yield "Its size", "", f"{first.stat().st_size / 2**20:.0f} MB"
        with Install(bare=True) as embedded:
            yield _row("Restore into SQLite", embedded, "restore", first)
            yield _row("Backup of SQLite", embedded, "backup", second)
        with Install(postgres.url, bare=True) as moved:
            yield _row("Restore into PostgreSQL", moved, "restore", second)
            count = "from directory.models import *; print(Contact.objects.count())"
            assert int(moved.python(count)) == POPULATION


def _row(measure, install, *command):
    seconds, megabytes = timed(install.env, *command)
    return f"{measure}, {POPULATION:,} residents", "", f"{seconds:.0f} s, {megabytes:.0f} MB"
