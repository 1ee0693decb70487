"""What the import and export commands of every subject share."""

import io
import shutil
import signal
import sys
import tempfile
import threading
import time
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import IO, Any

from django.core.management.base import CommandError

from directory.base.commands import Command, agency_named
from directory.models import Contact
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.export import export_csv
from directory.spreadsheets.models import Import
from directory.spreadsheets.planning.plan import Plan
from directory.spreadsheets.planning.report import SAMPLE, Report
from directory.spreadsheets.writing.applying import apply_plan

SOME_REFUSED = 3


class ImportCommand(Command):
    subject: str
    requires_system_checks = []  # They load every view and provider library into memory.
    help = (
        "Import a CSV, TSV, XLSX, XLS, ODS or vCard file, zipped or not. The exit code is 1 if"
        f" nothing could be imported, and {SOME_REFUSED} if some rows or cells were left out."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path)
        add("--agency", required=True)
        add("--dry-run", action="store_true", help="Show what would be done, and do nothing.")
        if self.subject == "contacts":
            add("--kind", choices=Contact.Kind.values, help="For rows that name no kind.")
        add("--group", default="", help="Put every row in this group too.")
        add("--replace-groups", action="store_true", help="Leave groups that a row does not list.")
        add("--column", action="append", default=[], metavar="HEADER=TARGET", help="Repeatable.")
        add("--encoding", default="", help="For text that is not Unicode or Windows-1252.")
        add("--sheet", default="", help="The sheet of a workbook, or the file in a zip.")

    def handle(self, *args: Any, **given: Any) -> None:
        agency, options, path = agency_named(given["agency"]), self._options(given), given["file"]
        self._shown_at = time.monotonic()
        with _seekable(path) as file, closing(Plan(agency, options)) as plan:
            plan.work_out(file, self._progress)
            if not given["dry_run"]:
                name = path.name.encode(errors="replace").decode()[:255]
                record = Import(agency=agency, filename=name, options=asdict(options))
                with _never_suspended():
                    apply_plan(plan, record, self._progress)
            self._print(plan.report, given["dry_run"], everything=given["verbosity"] > 1)
        if refused := plan.report.counts["refused"]:
            raise CommandError(f"Rows refused: {refused:,}.", returncode=SOME_REFUSED)
        if faulty := plan.report.faulty_rows:
            # A nightly import has no other way to say that somebody's number was not read.
            raise CommandError(f"Rows taken only in part: {faulty:,}.", returncode=SOME_REFUSED)

    def _options(self, given: dict[str, Any]) -> Options:
        if bad := [text for text in given["column"] if "=" not in text]:
            raise CommandError(f"Write --column as HEADER=TARGET, not “{bad[0]}”.")
        return Options(
            self.subject,
            kind=given.get("kind") or "",
            columns=dict(text.rsplit("=", 1) for text in given["column"]),
            **{name: given[name] for name in ("group", "replace_groups", "encoding", "sheet")},
        )

    def _progress(self, stage: str, done: float) -> None:
        if time.monotonic() - self._shown_at > 1:
            self.stderr.write(f"{stage.capitalize()}: {done:.0%}", str)
            self._shown_at = time.monotonic()

    def _print(self, report: Report, dry_run: bool, everything: bool) -> None:
        routine = 0
        for line in report.lines():
            urgent = line.action in ("refused", "warning")
            routine += not urgent
            if urgent or everything or routine <= SAMPLE:
                self.stdout.write(_printable(str(line)))
        if routine > SAMPLE and not everything:
            self.stdout.write(f"… and {routine - SAMPLE:,} more lines, which -v 2 shows.")
        for note in report.notes:
            self.stdout.write(_printable(note))
        counts = ", ".join(f"{count} {action}" for action, count in report.counts.items())
        self.stdout.write(f"Dry run, nothing saved: {counts}." if dry_run else f"Done: {counts}.")


@contextmanager
def _never_suspended() -> Iterator[None]:
    """Ctrl-Z could freeze it with the database's lock, for which every page would wait."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.signal(signal.SIGTSTP, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGTSTP, usual)


def _printable(text: str) -> str:
    """A cell must not drive the terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def _seekable(path: Path) -> IO[bytes]:
    file = path.open("rb")
    if file.seekable():
        return file
    with file:
        copy = tempfile.TemporaryFile()  # noqa: SIM115
        shutil.copyfileobj(file, copy)
    return copy


class ExportCommand(Command):
    subject: str
    help = "Write CSV to standard output, in UTF-8. It imports back unchanged."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--agency", required=True)

    def handle(self, *args: Any, **given: Any) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", newline="")
        for block in export_csv(agency_named(given["agency"]), self.subject):
            self.stdout.write(block, ending="")
