import os
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from directory.base import commands
from warning.operations.backups import keys


class Command(commands.Command):
    help = "Make a key pair for backups: write the private key to a file, and print the public one."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="a new file for the private key, or - to print it")

    def handle(self, file: str, **_: Any) -> None:
        public, private = keys.new_pair()
        setting = f"BACKUP_PUBLIC_KEYS={public}"
        if file == "-":
            self.stdout.write(private)
            self.stderr.write(setting, style_func=str)
        else:
            self._save(Path(file).expanduser(), private)
            self.stdout.write(setting)
        self.stderr.write(
            "Put that line in .env, and restart. Keep the private key in two safe places, and"
            " not on the server. Without it, nobody can restore a backup.",
            style_func=str,
        )

    def _save(self, path: Path, private: str) -> None:
        try:
            descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
        except FileExistsError:
            raise CommandError(
                f"{path} already exists, and backups may depend on it. Give another name."
            ) from None
        with os.fdopen(descriptor, "w") as out:
            out.write(private)
            out.flush()
            os.fsync(descriptor)
