"""That a duty was held, or replaced, was told only by the words of its outcome."""

from typing import Any

from django.db import migrations


def fill(apps: Any, editor: Any) -> None:
    duties = apps.get_model("procedures", "Duty").objects
    held = "It waits a little for the warning's own area."
    replaced = "The warning's own area came in time, and is used instead."
    duties.filter(outcome=held).update(awaits_area=True)
    duties.filter(outcome=replaced).update(replaced=True)


class Migration(migrations.Migration):
    dependencies = [("procedures", "0002_held_duties")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
