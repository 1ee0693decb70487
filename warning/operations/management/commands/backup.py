import os
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings

from directory.base import commands
from warning.operations.backups import keys
from warning.operations.backups.making import back_up


class Command(commands.Command):
    help = "Write the database, audio and secret key to one file. The install may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "target",
            nargs="?",
            help="a new .zip or .age file, or a folder"
            " (default: BACKUP_DIR, or the data folder's backups)",
        )
        choice = parser.add_mutually_exclusive_group()
        choice.add_argument(
            "--encrypt-to",
            action="append",
            metavar="KEY",
            help="a public key or a file of them, in place of BACKUP_PUBLIC_KEYS; can be repeated",
        )
        choice.add_argument(
            "--plain", action="store_true", help="do not encrypt, despite BACKUP_PUBLIC_KEYS"
        )

    def handle(self, target: str | None, **options: Any) -> None:
        named = [key for given in options.get("encrypt_to") or [] for key in _keys(given)]
        public_keys = [] if options.get("plain") else named or None
        chosen = target or settings.BACKUP_DIR or settings.WARNINGPOINT_HOME / "backups"
        self.stdout.write(str(back_up(Path(chosen).expanduser(), public_keys)))


def _keys(given: str) -> list[str]:
    # Unlike Path's, these two accept text that is too long to be a name, as an RSA key is.
    path = os.path.expanduser(given)  # noqa: PTH111
    if given and os.path.exists(path):  # noqa: PTH110
        return keys.public_keys_in(Path(path))
    return keys.public_keys(given, "--encrypt-to (which names no file)")
