"""A resend named its original only within its audience."""

from typing import Any

from django.db import migrations


def fill(apps: Any, editor: Any) -> None:
    rows = apps.get_model("notifications", "Notification").objects
    for pk, to, text in list(rows.filter(to__has_key="unreached").values_list("pk", "to", "text")):
        # Retention may have deleted the original, and other words to its unreached are no resend.
        if rows.filter(pk=to["unreached"], text=text).exists():
            rows.filter(pk=pk).update(resend_of=to["unreached"])


class Migration(migrations.Migration):
    dependencies = [("notifications", "0002_resends_and_sendable")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
