from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from directory.base import commands
from directory.models import Place
from directory.places.boundaries.importing import import_places
from directory.places.readers import FORMATS


class Command(commands.Command):
    help = f"Import county outlines, city limits or zones from {FORMATS}."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--agency", required=True)
        parser.add_argument("--kind", required=True, choices=Place.Kind.values)
        parser.add_argument("--name-field", default="", help="the field that names each place")
        parser.add_argument("--crs", default="", help="such as EPSG:2246; overrides the file's")
        parser.add_argument("--layer", default="", help="which to read, if the file holds several")
        parser.add_argument("--dry-run", action="store_true", help="report, and change nothing")

    def handle(self, file: Path, agency: str, kind: str, **options: Any) -> None:
        given = {name: options[name] for name in ("name_field", "crs", "layer", "dry_run")}
        with Path(file).open("rb") as opened:
            report = import_places(commands.agency_named(agency), opened, kind, **given)
        for note in report.notes:
            self.stdout.write(note)
        for place in report.places:
            self.stdout.write(f"{place.action:<9}  {place.name}  {place.note}".rstrip())
        self.stdout.write(f"{report} Nothing was saved." if report.dry_run else str(report))
        if refused := report.counts["refused"]:
            raise CommandError(f"Places refused: {refused}. Fix them and import the file again.")
