from argparse import ArgumentParser
from typing import Any

from directory.base import commands
from directory.models import Agency


class Command(commands.Command):
    help = "Create an agency."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug")
        parser.add_argument("--time-zone", required=True, help="such as America/New_York")
        parser.add_argument("--name", help="as callers should hear it")

    def handle(self, slug: str, time_zone: str, name: str | None, **options: Any) -> None:
        agency = Agency(slug=slug, name=name or slug.replace("-", " ").title(), time_zone=time_zone)
        agency.full_clean()
        agency.save()
        self.stdout.write(f"Created {agency}.")
