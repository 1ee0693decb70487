"""An agency that loaded a shipped plan before it had these two files gets them now."""

from typing import Any

from django.db import migrations

from directory.plans.files import read_file
from directory.plans.load import SEEDS, shipped_plans


def fill(apps: Any, editor: Any) -> None:
    memories = apps.get_model("plans", "Memory").objects.filter(agency__slug__in=shipped_plans())
    for memory in memories.select_related("agency"):
        _add(apps, memory, "cad-layouts.yaml", "Layout", "name")
        _add(apps, memory, "synonyms.yaml", "Synonym", "words")


def _add(apps: Any, memory: Any, file: str, name: str, key: str) -> None:
    path, model = SEEDS / memory.agency.slug / file, apps.get_model("cad", name)
    for given in read_file(path) if path.is_file() else []:
        values = {}
        for field in model._meta.fields:
            if field.name in given:
                value = given[field.name]
                values[field.name] = _loaded(memory, field, value) if field.is_relation else value
        if None not in values.values():  # An admin has deleted what it names.
            model.objects.get_or_create(agency=memory.agency, defaults=values, **{key: given[key]})


def _loaded(memory: Any, field: Any, slug: str) -> Any:
    """By its remembered id, since an admin may have changed its slug."""
    file = {"situation": "situations.yaml", "facility": "facilities.yaml"}[field.name]
    row_id = memory.rows.get(file, {}).get(slug, {}).get("id")
    return field.related_model.objects.filter(agency=memory.agency, pk=row_id).first()


class Migration(migrations.Migration):
    dependencies = [("cad", "0002_synonyms_and_layouts"), ("plans", "0001_initial")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
