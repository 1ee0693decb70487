from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings

from directory.base import commands
from warning.operations.backups.making import back_up


class Command(commands.Command):
    help = "Write the database, audio and secret key to one file. The install may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "target",
            nargs="?",
            help="a new .zip file, or a folder (default: BACKUP_DIR, or the data folder's backups)",
        )

    def handle(self, target: str | None, **_: Any) -> None:
        chosen = target or settings.BACKUP_DIR or settings.WARNINGPOINT_HOME / "backups"
        self.stdout.write(str(back_up(Path(chosen).expanduser())))
