"""Seconds and peak memory of imports, each as a process of its own."""

import csv
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import openpyxl

from tests.support.install import Install
from tests.support.servers import Postgres

HEADER = ["First Name", "Last Name", "Cell", "Email", "Groups", "Address", "City", "Lat", "Long"]


def rows(count, edition):
    """In the second edition, one row in ten has another number."""
    yield HEADER
    for n in range(count):
        area, line = divmod((n * 7919 + (edition if n % 10 == 0 else 0)) % 70_000, 100)
        yield [
            *(f"Resident{n % 997}", f"Family{n // 997}", f"({area + 201}) 555-01{line:02}"),
            *(f"resident{n * 7919 % count}@example.org", f"Ward {n % 20}", f"{n} Oak St", "Elkton"),
            *(round(38.8 + n % 3001 / 1e4, 4), round(-84.6 + n % 2003 / 1e4, 4)),
        ]


def write(path, count, edition):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows(count, edition):
            sheet.append(row)
        book.save(path)
    else:
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(rows(count, edition))


def timed(env, *arguments):
    """Return the command's seconds and peak megabytes."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        command = [sys.executable, "-m", "warning.site", *arguments]
        process = subprocess.Popen(command, env=env, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        assert not status, output.read()[-2000:]
    return seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def run():
    with Postgres() as postgres, tempfile.TemporaryDirectory() as folder:
        for count, kind in [(100_000, "csv"), (100_000, "xlsx"), (1_000_000, "csv")]:
            files = [Path(folder, f"{edition}.{kind}") for edition in range(2)]
            for edition, path in enumerate(files):
                # Apart, because a child's peak memory starts from its parent's.
                writer = multiprocessing.Process(target=write, args=(path, count, edition))
                writer.start()
                writer.join()
            target = "30 s, 300 MB" if count <= 100_000 else "linear"
            for name, database in (("PostgreSQL", postgres.url), ("embedded", None)):
                for which, result in zip(("new", "again"), _import(files, database), strict=True):
                    yield f"{count:,} rows of {kind}, {which}, {name}", target, result


def _import(files, database):
    with Install(database) as install:
        install.run("create_agency", "river", "--time-zone", "America/New_York")
        for path in files:
            seconds, megabytes = timed(install.env, "import_contacts", path, "--agency", "river")
            yield f"{seconds:.0f} s, {megabytes:.0f} MB"
