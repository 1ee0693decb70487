from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import CommandError, CommandParser

from directory.base import commands
from directory.plans.load import find_plan, load_folder


class Command(commands.Command):
    help = "Create or update an agency from a plan. Admins' edits are kept."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("plan", metavar="NAME_OR_FOLDER")
        parser.add_argument("--agency", metavar="SLUG", help="Default: the folder's name.")
        parser.add_argument(
            "--demo-people", action="store_true", help="Add invented people and fictional numbers."
        )
        parser.add_argument("--residents", type=int, help="How many residents to invent.")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["residents"] is not None and not options["demo_people"]:
            raise CommandError("--residents needs --demo-people.")
        folder = find_plan(options["plan"])
        slug = options["agency"] or folder.name
        try:
            plan = load_folder(folder, slug, options["demo_people"], options["residents"])
        except ValidationError as error:
            raise CommandError("\n".join(["Nothing was loaded.", *error.messages])) from None
        self.stdout.write(f"Loaded {slug} from {folder}.")
        self.stdout.write(f"Rows added: {plan.added}. Fields changed: {plan.changed}.")
        for note in plan.notes:
            self.stdout.write(note)
        self.stdout.write(f"See what is left to do with: warningpoint readiness --agency {slug}")
