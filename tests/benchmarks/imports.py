"""Seconds and peak memory of imports, each as a process of its own, and pages sent meanwhile."""

import csv
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import openpyxl

from tests.support.county import county, p95
from tests.support.install import Install
from tests.support.servers import Postgres

POPULATION = int(os.environ.get("POPULATION", 1_000_000))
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


def timed(env, *arguments, meanwhile=lambda: time.sleep(0.2)):
    """Return the command's seconds, and the peak megabytes of it and its children together."""
    with tempfile.TemporaryFile() as output, ThreadPoolExecutor(1) as waiter:
        start, together = time.perf_counter(), 0
        command = [sys.executable, "-m", "warning.site", *arguments]
        process = subprocess.Popen(command, env=env, stdout=output, stderr=output)
        ended = waiter.submit(lambda: (*os.wait4(process.pid, 0), time.perf_counter()))
        while not ended.done():
            together = max(together, _with_children(process.pid))
            meanwhile()
        _, status, usage, end = ended.result()
        output.seek(0)
        assert not status, output.read()[-2000:]
    alone = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return end - start, max(alone, together)


def _with_children(pid):
    """Megabytes now. What a child shares with its parent counts once."""
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        if not children:
            return 0
        return _megabytes(pid, "Rss") + sum(_megabytes(one, "Private_Dirty") for one in children)
    except (OSError, IndexError):
        return 0


def _megabytes(pid, name):
    text = Path(f"/proc/{pid}/smaps_rollup").read_text()
    return int(text.partition(f"\n{name}:")[2].split()[0]) / 1024


def run():
    with Postgres() as postgres, tempfile.TemporaryDirectory() as folder:
        databases = (("PostgreSQL", postgres.url), ("embedded", None))
        tenth = POPULATION // 10
        for count, kind in [(tenth, "csv"), (tenth, "xlsx"), (POPULATION, "csv")]:
            files = [Path(folder, f"{edition}.{kind}") for edition in range(2)]
            for edition, path in enumerate(files):
                # Apart, because a child's peak memory starts from its parent's.
                writer = multiprocessing.Process(target=write, args=(path, count, edition))
                writer.start()
                writer.join()
            target = "30 s, 300 MB" if count == tenth else "90 s, 400 MB"
            for name, database in databases:
                for which, result in zip(("new", "again"), _import(files, database), strict=True):
                    yield f"{count:,} rows of {kind}, {which}, {name}", target, result
        for name, database in databases:
            yield from _pages(files[0], name, database)


def _pages(path, name, database):
    """Only the last part of an import writes, so the pages of that part are also given apart."""
    every, saving = [], []
    with county(database) as river:
        river.serve()
        river.carrier.reset(latency=0.1)
        river.timed_page()

        def page():
            writing = river.install.sql("SELECT 1 FROM spreadsheets_import WHERE percent < 100")
            every.append(river.timed_page()[0])
            saving.extend(every[-1:] if writing else [])
            time.sleep(0.3)

        timed(river.install.env, "import_contacts", path, "--agency", "river", meanwhile=page)
    for when, seconds in (("during", every), ("during the saving of", saving)):
        measure = f"A page {when} an import of {POPULATION:,}, p95 of {len(seconds)}, {name}"
        yield measure, "250 ms", f"{p95(seconds) * 1000:.0f} ms" if seconds else "none was sent"


def _import(files, database):
    with Install(database) as install:
        install.run("create_agency", "river", "--time-zone", "America/New_York")
        for path in files:
            seconds, megabytes = timed(install.env, "import_contacts", path, "--agency", "river")
            yield f"{seconds:.0f} s, {megabytes:.0f} MB"
