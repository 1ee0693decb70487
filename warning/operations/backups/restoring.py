"""Restoring a backup into an empty install, on either database."""

import shutil
import zipfile
from pathlib import Path

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from directory.models import Agency
from notifications.models import Delivery, Mark
from notifications.workers.heartbeats import forget_heartbeats, health
from warning.operations.backups import archive, encryption, tables
from warning.operations.backups.making import note_backup

# Links and receipts name deliveries by number. Those made after the backup must match no new one.
_NUMBERS_SKIPPED = {Delivery._meta.db_table: 10**9}


def check(path: Path, key_file: Path | None = None) -> archive.Manifest:
    with archive.opened(path, key_file) as (_, manifest):
        _refuse_later_release(path, manifest)
    return manifest


def restore(path: Path, key_file: Path | None = None) -> archive.Manifest:
    """The rows go into the tables as they were then, and are migrated from there."""
    _refuse_if_in_use()
    encrypted = encryption.is_encrypted(path)
    with archive.opened(path, key_file) as (source, manifest):
        _refuse_later_release(path, manifest)
        models = _make_tables(manifest)
        try:
            with transaction.atomic():
                tables.allow_pauses()
                _load(source, manifest, models)
                _copy_files(source)
        except (DataError, IntegrityError) as error:
            raise ValidationError(f"The database refuses {path}: {error}") from None
    call_command("migrate", verbosity=0, skip_checks=True)
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")  # Or the first call-out would be planned for empty tables.
    forget_heartbeats()
    note_backup(manifest.made_at, encrypted)
    return manifest


def _refuse_if_in_use() -> None:
    present = connection.introspection.table_names()
    for model in (Agency, User):
        if model._meta.db_table in present and model._base_manager.exists():
            raise ValidationError(
                "This install has data, which a restore never overwrites. Point WARNINGPOINT_HOME"
                " at a new folder, and DATABASE_URL (if it is set) at a new database."
            )
    if Mark._meta.db_table in present and any(health().values()):
        raise ValidationError("This install is running. Stop it, wait ten seconds, and try again.")


def _refuse_later_release(path: Path, manifest: archive.Manifest) -> None:
    if set(manifest.migrations) - set(MigrationLoader(None).disk_migrations):
        raise ValidationError(f"{path} was made by a later release. Upgrade first.")


def _make_tables(manifest: archive.Manifest) -> dict[str, tables.Model]:
    loader = MigrationLoader(connection)
    if set(loader.applied_migrations) - set(manifest.migrations):
        with connection.schema_editor() as editor:
            for name in tables.models_after(loader, loader.applied_migrations):
                editor.execute(editor.sql_delete_table % {"table": editor.quote_name(name)})
            MigrationRecorder(connection).flush()
    executor = MigrationExecutor(connection)
    whole = executor.migration_plan(executor.loader.graph.leaf_nodes())
    executor.migrate([], [s for s in whole if (s[0].app_label, s[0].name) in manifest.migrations])
    return tables.models_after(loader, manifest.migrations)


def _load(
    source: zipfile.ZipFile, manifest: archive.Manifest, models: dict[str, tables.Model]
) -> None:
    # Django's own permissions and content types, under other ids than the backup's.
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), list(models)))
    for name, table in manifest.tables.items():
        with source.open(archive.table_path(name)) as lines:
            loaded = tables.load(models[name], table.columns, lines)
        if loaded != table.rows:
            raise ValidationError(f"The table {name} has {loaded:,} of its {table.rows:,} rows.")
        tables.set_counter(models[name], table.counter + _NUMBERS_SKIPPED.get(name, 0))


def _copy_files(source: zipfile.ZipFile) -> None:
    for name in archive.stored_files(source):
        target = Path(settings.MEDIA_ROOT, name.removeprefix(archive.FILES).lstrip("/"))
        target.parent.mkdir(parents=True, exist_ok=True)
        with source.open(name) as stored, target.open("wb") as out:
            shutil.copyfileobj(stored, out)
    if archive.SECRET_KEY in source.namelist():
        settings.SECRET_KEY_PATH.touch(mode=0o600)
        settings.SECRET_KEY_PATH.write_bytes(source.read(archive.SECRET_KEY))
