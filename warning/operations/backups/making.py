"""Making backups, of an install that may be running."""

import os
import tempfile
import zipfile
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import IO

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from notifications.models import Mark
from warning.operations.backups import archive, encryption, tables

MADE = "backup:made"
_TRIED, _ENCRYPTED = "backup:tried", "backup:encrypted"
_NAME = "warningpoint-{}.zip"
_AGE = ".age"
_EVERY, _RETRY = timedelta(days=1), timedelta(hours=1)


def backup_age() -> timedelta | None:
    made = Mark.read(MADE)
    return timezone.now() - made if made else None


def note_backup(made_at: datetime, encrypted: bool) -> None:
    if encrypted:
        Mark.put(_ENCRYPTED, made_at)
    Mark.put(MADE, made_at)


def backups_are_plain() -> bool:
    """The last backup counts, since a script may give its keys on the command line."""
    if settings.BACKUP_PUBLIC_KEYS:
        return False
    return bool(settings.BACKUP_DIR) or Mark.read(MADE) != Mark.read(_ENCRYPTED)


def back_up(target: Path, public_keys: Sequence[str] | None = None) -> Path:
    """`target` is a new .zip or .age file, or a folder. The file appears only when it is whole.

    It is encrypted to `public_keys`, which are those of BACKUP_PUBLIC_KEYS unless given.
    """
    keys = settings.BACKUP_PUBLIC_KEYS if public_keys is None else public_keys
    if target.is_dir() or target.suffix.lower() not in (".zip", _AGE):
        target /= _NAME.format(f"{timezone.now():%Y%m%dT%H%M%SZ}") + (_AGE if keys else "")
    if target.suffix.lower() == _AGE and not keys:
        raise ValidationError(
            f"{target} would not be encrypted, despite its name. Set BACKUP_PUBLIC_KEYS, give"
            " --encrypt-to, or name a .zip file."
        )
    if target.exists():
        raise ValidationError(f"{target} already exists. Give another name, or a folder.")
    if target.resolve().is_relative_to(settings.MEDIA_ROOT):
        raise ValidationError(f"{target} is among the stored files, which a backup includes.")
    target.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    # A temporary file is readable by its owner alone, as befits the whole directory.
    with tempfile.NamedTemporaryFile(dir=target.parent, suffix=".partial", delete=False) as draft:
        try:
            with encryption.encrypting(draft, keys) if keys else nullcontext(draft) as stream:
                manifest = _write_zip(stream)
            draft.flush()
            os.fsync(draft.fileno())
            Path(draft.name).replace(target)
        finally:
            Path(draft.name).unlink(missing_ok=True)
    note_backup(manifest.made_at, bool(keys))
    return target


def _write_zip(stream: IO[bytes]) -> archive.Manifest:
    with zipfile.ZipFile(
        stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3, strict_timestamps=False
    ) as out:
        manifest = _write_tables(out)
        # After the tables, so that every file which they name is there.
        _write_files(out)
        out.writestr(archive.MANIFEST, manifest.as_json())
    return manifest


def _write_tables(out: zipfile.ZipFile) -> archive.Manifest:
    with tables.one_moment():
        loader = MigrationLoader(connection)
        if not loader.applied_migrations:
            raise ValidationError(
                "The database is empty. Check WARNINGPOINT_HOME and DATABASE_URL."
            )
        if set(loader.applied_migrations) - set(loader.disk_migrations):
            raise ValidationError("A later release has used this database. Back it up with that.")
        manifest = archive.Manifest(timezone.now(), sorted(loader.applied_migrations), {})
        for name, model in tables.models_after(loader, manifest.migrations).items():
            with out.open(archive.table_path(name), "w", force_zip64=True) as lines:
                rows = tables.dump(model, lines)
            columns = tables.columns_of(model)
            manifest.tables[name] = archive.Table(columns, rows, tables.counter(model))
    return manifest


def _write_files(out: zipfile.ZipFile) -> None:
    root = Path(settings.MEDIA_ROOT)
    for path in sorted(filter(Path.is_file, root.rglob("*"))):
        with suppress(FileNotFoundError):  # Deleted since we listed it.
            out.write(path, archive.FILES + path.relative_to(root).as_posix())
    # Without it, the links in every email already sent would stop working.
    if settings.SECRET_KEY_PATH.exists():
        out.write(settings.SECRET_KEY_PATH, archive.SECRET_KEY)


def back_up_daily() -> None:
    age, tried = backup_age(), Mark.read(_TRIED)
    if not settings.BACKUP_DIR or (age is not None and age < _EVERY):
        return
    if tried and timezone.now() - tried < _RETRY:
        return
    Mark.put(_TRIED)
    folder = Path(settings.BACKUP_DIR).expanduser()
    back_up(folder)
    ours = _NAME.format("????????T??????Z")
    for old in sorted([*folder.glob(ours), *folder.glob(ours + _AGE)])[: -settings.BACKUP_KEEP]:
        old.unlink()
    for leftover in folder.glob("tmp*.partial"):
        if timezone.now().timestamp() - leftover.stat().st_mtime > _EVERY.total_seconds():
            leftover.unlink()
