from argparse import ArgumentParser
from typing import Any

from directory import commands
from directory.members import issue_token
from directory.models import Role


class Command(commands.Command):
    help = "Print a new API token, creating the user if need be."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")
        parser.add_argument("--agency", required=True)
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--label", default="", help="what the token is for")

    def handle(self, user: str, agency: str, role: str, label: str, **options: Any) -> None:
        self.stdout.write(issue_token(commands.agency_named(agency), user, role, label))
