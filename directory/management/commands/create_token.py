from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from directory.base import commands
from directory.base.members import issue_token, signs_in_elsewhere
from directory.models import Role


class Command(commands.Command):
    help = "Print a new API token, creating the user if need be."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")
        parser.add_argument("--agency", required=True)
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--label", default="", help="what the token is for")
        parser.add_argument(
            "--same-person", action="store_true", help="add a user who signs in to another agency"
        )

    def handle(self, user: str, agency: str, role: str, label: str, **options: Any) -> None:
        ours = commands.agency_named(agency)
        if not options["same_person"] and (other := signs_in_elsewhere(ours, user)):
            raise CommandError(
                f"“{user}” already signs in to {other}, and that password would open {ours} too. "
                "Choose another name, or add --same-person."
            )
        self.stdout.write(issue_token(ours, user, role, label))
