"""A backup file: a ZIP of a manifest, a file of JSON lines for each table, and the stored files."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import IO

from django.core.exceptions import ValidationError

from warning.operations.backups import encryption

FORMAT = 1
MANIFEST, SECRET_KEY, FILES = "manifest.json", "secret_key", "files/"


@dataclass
class Table:
    columns: list[str]
    rows: int
    # The last id given out, which a deleted row may have had.
    counter: int


@dataclass
class Manifest:
    made_at: datetime
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]

    def as_json(self) -> str:
        described = asdict(self) | {"made_at": self.made_at.isoformat()}
        return json.dumps({"format": FORMAT} | described, indent=1)


def table_path(name: str) -> str:
    return f"tables/{name}.jsonl"


def stored_files(archive: zipfile.ZipFile) -> list[str]:
    return [name for name in archive.namelist() if name.startswith(FILES) and name[-1] != "/"]


@contextmanager
def opened(path: Path, key_file: Path | None = None) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Reads the whole of it first, so that damage is found before anything is changed."""
    with encryption.decrypted(path, key_file) as plain, _as_zip(plain, path) as archive:
        try:
            damaged = archive.testzip()
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError):
            damaged = "its compressed data"
        if damaged:
            raise ValidationError(f"{path} is damaged, in {damaged}.")
        manifest = _manifest(archive, path)
        if missing := {*map(table_path, manifest.tables)} - {*archive.namelist()}:
            raise ValidationError(f"{path} lacks {min(missing)}.")
        for name in stored_files(archive):
            if ".." in PurePosixPath(name).parts:
                raise ValidationError(f"{path} names a file outside the data folder: {name}.")
        yield archive, manifest


def _as_zip(plain: IO[bytes], path: Path) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(plain)
    except zipfile.BadZipFile:
        raise ValidationError(f"{path} is not a backup, or has been cut short.") from None


def _manifest(archive: zipfile.ZipFile, path: Path) -> Manifest:
    try:
        found = json.loads(archive.read(MANIFEST))
        if found["format"] > FORMAT:
            raise ValidationError(f"{path} was made by a later release. Upgrade first.")
        return Manifest(
            datetime.fromisoformat(found["made_at"]),
            [(app, name) for app, name in found["migrations"]],
            {name: Table(**table) for name, table in found["tables"].items()},
        )
    except (KeyError, TypeError, ValueError, AttributeError):
        raise ValidationError(f"{path} is not a backup: it has no manifest of ours.") from None
