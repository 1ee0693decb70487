from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from directory.base import commands
from directory.plans.export import export_plan


class Command(commands.Command):
    help = "Write an agency out as a plan, without residents, invented people or secrets."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", metavar="FOLDER", type=Path)
        parser.add_argument("--agency", metavar="SLUG", required=True)

    def handle(self, *args: Any, **options: Any) -> None:
        files = export_plan(commands.agency_named(options["agency"]), options["folder"])
        self.stdout.write(f"Wrote {', '.join(files)} in {options['folder']}.")
