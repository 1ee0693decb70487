"""Seconds and peak memory of the import and export commands, each as a process of its own.

    python -m tests.benchmarks.imports --rows 100000 [--format xlsx]

It uses a scratch SQLite file, or else DATABASE_URL, where it leaves an agency `benchmark-…`.
"""

import argparse
import csv
import multiprocessing
import os
import secrets
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import openpyxl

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


def timed(home, *arguments):
    """Return the command's seconds, CPU seconds, peak megabytes and last line."""
    output = home / "output"
    with output.open("wb") as file:
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, "-m", "warning.site", *arguments],
            env=os.environ | {"WARNINGPOINT_HOME": str(home)},
            stdout=file,
            stderr=subprocess.STDOUT,
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    with output.open("rb") as file:
        file.seek(max(0, output.stat().st_size - 2000))
        tail = file.read().decode(errors="replace")
    if status:
        sys.exit(tail)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return seconds, usage.ru_utime + usage.ru_stime, megabytes, tail.strip().rpartition("\n")[2]


def measure(rows, kind):
    with tempfile.TemporaryDirectory() as folder:
        home, slug = Path(folder), f"benchmark-{secrets.token_hex(3)}"
        first, second = files = [home / f"{n}.{kind}" for n in range(2)]
        for edition, path in enumerate(files):
            # Apart, because a child's peak memory starts from its parent's.
            writer = multiprocessing.Process(target=write, args=(path, rows, edition))
            writer.start()
            writer.join()
        timed(home, "migrate")
        timed(home, "create_agency", slug, "--time-zone", "America/New_York")
        target = "30 s, 300 MB" if rows <= 100_000 else "linear"
        for name, *command in [
            ("Import", "import_contacts", first),
            ("Import again, changed", "import_contacts", second),
        ]:
            seconds, _, megabytes, _ = timed(home, *command, "--agency", slug)
            yield f"{name}: {rows:,} rows of {kind}", target, f"{seconds:.0f} s, {megabytes:.0f} MB"


def run():
    for rows, kind in [(100_000, "csv"), (100_000, "xlsx"), (1_000_000, "csv")]:
        yield from measure(rows, kind)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--format", choices=["csv", "xlsx"], default="csv")
    options = parser.parse_args()
    for row in measure(options.rows, options.format):
        print(*row, sep=" | ", flush=True)
