from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser

from directory.base import commands
from directory.models import Agency
from directory.readiness.report import findings, summary


class Command(commands.Command):
    help = "List what would fail tonight. Exits with 1 if there is an error."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--agency", metavar="SLUG", help="Default: every agency.")
        parser.add_argument("--strict", action="store_true", help="Exit with 1 on warnings too.")

    def handle(self, agency: str | None, strict: bool, **options: Any) -> None:
        agencies = [commands.agency_named(agency)] if agency else list(Agency.objects.all())
        if not agencies:
            raise CommandError("There is no agency yet. Run load_plan or create_agency.")
        if unready := [one.slug for one in agencies if not self.report(one, strict)]:
            raise CommandError(f"Not ready: {', '.join(unready)}.")

    def report(self, agency: Agency, strict: bool) -> bool:
        found = findings(agency)
        self.stdout.write(f"{agency} ({agency.slug}): {summary(found)}")
        for finding in found:
            self.stdout.write(f"  {finding.level:7} {finding.message}")
            self.stdout.write(f"          {settings.PUBLIC_URL}{finding.fix}")
        return not any(strict or finding.level == "error" for finding in found)
