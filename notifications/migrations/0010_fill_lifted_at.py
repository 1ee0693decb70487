"""What had been corrected was known only by its correction."""

from typing import Any

from django.db import migrations


def fill(apps: Any, editor: Any) -> None:
    rows = apps.get_model("notifications", "Notification").objects
    corrections = rows.exclude(corrects=None).order_by("pk")
    for pk, at in list(corrections.values_list("corrects", "created_at")):
        while earlier := rows.values_list("resend_of", flat=True).get(pk=pk):
            pk = earlier
        sends = [pk]
        while sends:
            rows.filter(pk__in=sends, lifted_at=None).update(lifted_at=at)
            sends = list(rows.filter(resend_of__in=sends).values_list("pk", flat=True))


class Migration(migrations.Migration):
    dependencies = [("notifications", "0009_evacuations")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
