"""A plan with its demo people. Loading takes longer than most tests, so its rows are kept."""

from io import BytesIO

from django.apps import apps
from django.db import transaction
from django.utils import timezone

from directory.models import Agency
from directory.plans.load import load_plan
from warning.operations.backups import tables

_kept = {}


def demo_plan(name, residents=0):
    if Agency.objects.exists():  # The kept rows' ids might be taken.
        return load_plan(name, demo_people=True, residents=residents)
    # Schedules and logs are dated from the time of loading.
    key = (name, residents, f"{timezone.now():%F %H}")
    if key in _kept:
        with transaction.atomic():
            for model, rows in _kept[key].items():
                tables.load(model, tables.columns_of(model), rows.getvalue().splitlines())
        return Agency.objects.get()
    agency, _kept[key] = load_plan(name, demo_people=True, residents=residents), {}
    for model in apps.get_models(include_auto_created=True):
        ours = model.__module__.startswith(("directory", "notifications", "warning"))
        if ours and not model._meta.proxy and tables.dump(model, rows := BytesIO()):
            _kept[key][model] = rows
    return agency
