"""Every kind of row that a release could store, made with that release's own tables.

Both functions run in a process of their own, on an install's database.
"""

import json
import pickle
import uuid
from datetime import UTC, date, datetime, time, timedelta
from graphlib import TopologicalSorter
from pathlib import Path

from django.apps import apps as current
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

RELEASES = json.loads((Path(__file__).parent / "migrations.json").read_text())
# As many as the longest list of choices, so that every choice is stored.
ROWS = 12
# Django adds its own rows to these after every migration.
GROWING = {"auth_permission", "django_content_type"}


def _value(field, n):
    if field.choices:
        assert len(field.choices) <= ROWS, field
        return field.choices[n % len(field.choices)][0]
    if field.null and not n:
        return None
    for kind, value in (
        (models.BooleanField, bool(n % 2)),
        (models.DateTimeField, datetime(2026, 3, 8, 6 + n, 30, 15, 250_000, UTC)),
        (models.DateField, date(2026, 11, 1 + n)),
        (models.TimeField, time(n, 30)),
        (models.DurationField, timedelta(hours=n, seconds=1)),
        (models.FloatField, n + 0.125),
        (models.IntegerField, n + 1),
        (models.UUIDField, uuid.UUID(int=n)),
        (models.GenericIPAddressField, f"192.0.2.{n}"),
        (models.BinaryField, bytes([0, n, 255])),
        (models.JSONField, {"of": field.name, "ñ": [n, None]}),
    ):
        if isinstance(field, kind):
            return value
    return f"{n:x}é“{field.name}'\n"[: field.max_length]


def _row(model, n, keys):
    """Row n points at row n of each other table. Links that may be empty are made afterward."""
    values = {}
    for field in model._meta.concrete_fields:
        if not field.is_relation:
            values[field.attname] = _value(field, n)
        elif not field.null:
            values[field.attname] = keys[field.related_model][n]
    if model._meta.db_table == "oncall_feed":  # It has a schedule or a contact, and never both.
        subject = model._meta.get_field(("schedule", "contact")[n % 2])
        values[subject.attname] = keys[subject.related_model][n]
    return model(**values)


def _fill(released):
    def needs(model):
        links = [field for field in model._meta.concrete_fields if field.is_relation]
        feed = model._meta.db_table == "oncall_feed"
        return {field.related_model for field in links if feed or not field.null}

    keys = {}
    for model in TopologicalSorter({model: needs(model) for model in released}).static_order():
        rows = model._base_manager.bulk_create(_row(model, n, keys) for n in range(ROWS))
        keys[model] = [row.pk for row in rows]
    for model in released:
        for field in model._meta.concrete_fields:
            if field.is_relation and field.null and model._meta.db_table != "oncall_feed":
                for own, other in list(zip(keys[model], keys[field.related_model], strict=True))[
                    1:
                ]:
                    model._base_manager.filter(pk=own).update(**{field.attname: other})
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), released):
            cursor.execute(statement)


def _tables(apps):
    found = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in found if not model._meta.proxy}


def _read(model, columns):
    rows = model._base_manager.values("pk", *columns)
    return {
        row["pk"]: {k: bytes(v) if isinstance(v, memoryview) else v for k, v in row.items()}
        for row in rows
    }


def store(release, path):
    """Make the release's tables, fill them, and keep at `path` what they hold."""
    state = MigrationExecutor(connection).migrate(list(RELEASES[release].items()))
    tables = _tables(state.apps)
    with transaction.atomic():
        _fill(list(tables.values()))
    stored = {
        name: _read(model, [field.attname for field in model._meta.concrete_fields])
        for name, model in tables.items()
    }
    Path(path).write_bytes(pickle.dumps(stored))


def migrate_and_compare(path):
    """Prints how many tables were compared, and every stored value that is no longer there."""
    call_command("migrate", verbosity=0, skip_checks=True)
    stored, tables, lost = pickle.loads(Path(path).read_bytes()), _tables(current), []
    for name, rows in stored.items():
        assert len(rows) == ROWS, name
        found = _read(
            tables[name], [column for column in next(iter(rows.values())) if column != "pk"]
        )
        lost += [f"{name}: {row}" for pk, row in rows.items() if found.get(pk) != row]
        if len(list(tables[name]._base_manager.all())) != ROWS and name not in GROWING:
            lost.append(f"{name} has another number of rows")
    print(json.dumps({"tables": len(stored), "lost": lost}))
