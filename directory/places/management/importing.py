"""What the commands that import address points and roads share."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from directory.base import commands
from directory.places.versions import DEFAULT_SOURCE


class ImportCommand(commands.Command):
    formats: str
    columns_example: str
    run_import: Any

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help=self.formats)
        parser.add_argument("--agency", required=True)
        parser.add_argument(
            "--source", default=DEFAULT_SOURCE, help="replaces the last file with this source"
        )
        parser.add_argument("--columns", default="", help=f"such as {self.columns_example}")
        parser.add_argument("--crs", default="", help="such as EPSG:2246; overrides the file's")
        parser.add_argument("--layer", default="", help="the layer or sheet to read")
        parser.add_argument("--dry-run", action="store_true", help="report, and change nothing")

    def handle(self, file: Path, agency: str, **options: Any) -> None:
        given = {name: options[name] for name in ("source", "columns", "crs", "layer", "dry_run")}
        with Path(file).open("rb") as opened:
            report = self.run_import(commands.agency_named(agency), opened, **given)
        for line in (
            *(f"Read {text}" for text in report.examples),
            *report.notes,
            *report.problems,
        ):
            self.stdout.write(line)
        self.stdout.write(f"{report} Nothing was saved." if report.dry_run else str(report))
