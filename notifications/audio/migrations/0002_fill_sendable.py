"""Whether a recording could be sent was worked out from its copy and its dictation."""

from typing import Any

from django.db import migrations


def fill(apps: Any, editor: Any) -> None:
    copies = apps.get_model("audio", "Copy").objects.exclude(recording=None)
    kept = apps.get_model("audio", "Dictation").objects.exclude(recording=None).values("recording")
    hidden = copies.filter(whole_call=True) | copies.filter(reference__startswith="take:")
    recordings = apps.get_model("notifications", "Recording").objects
    recordings.filter(pk__in=hidden.values("recording")).exclude(pk__in=kept).update(sendable=False)


class Migration(migrations.Migration):
    dependencies = [("audio", "0001_initial"), ("notifications", "0002_resends_and_sendable")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
