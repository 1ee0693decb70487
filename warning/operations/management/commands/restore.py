from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from directory.base import commands
from warning.operations.backups import restoring
from warning.operations.backups.unfinished import stop_unfinished


class Command(commands.Command):
    help = "Restore a backup into an empty install, on SQLite or PostgreSQL."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--key", type=Path, metavar="FILE", help="the private key, for an encrypted backup"
        )
        parser.add_argument("--check", action="store_true", help="only read it through")
        parser.add_argument(
            "--resume",
            action="store_true",
            help="go on with unfinished sends; right only if nothing has run since the backup",
        )

    def handle(
        self, file: Path, check: bool, resume: bool, key: Path | None = None, **_: Any
    ) -> None:
        key_file = key.expanduser() if key else None
        manifest = (restoring.check if check else restoring.restore)(file.expanduser(), key_file)
        rows = sum(table.rows for table in manifest.tables.values())
        done = "The backup is whole" if check else "Restored"
        self.stdout.write(f"{done}: {rows:,} rows, as of {manifest.made_at:%Y-%m-%d %H:%M} UTC.")
        if not (check or resume) and (stopped := stop_unfinished()):
            self.stdout.write("These were unfinished, and are stopped. Send any that still apply:")
            self.stdout.write("\n".join(f"  {line}" for line in stopped))
