"""A resend named its original only within its audience."""

from typing import Any

from django.db import migrations


def fill(apps: Any, editor: Any) -> None:
    rows = apps.get_model("notifications", "Notification").objects
    for pk, to in list(rows.filter(to__has_key="unreached").values_list("pk", "to")):
        # Retention may have deleted the original.
        if rows.filter(pk=to["unreached"]).exists():
            rows.filter(pk=pk).update(resend_of=to["unreached"])


class Migration(migrations.Migration):
    dependencies = [("notifications", "0002_resends_and_sendable")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
