"""The last week's unread replies were listed in the readiness report, and go to the inbox."""

from datetime import timedelta
from typing import Any

from django.db import migrations
from django.utils import timezone


def fill(apps: Any, schema_editor: Any) -> None:
    staff = apps.get_model("directory", "Point").objects.exclude(contact__kind="resident")
    unread = apps.get_model("notifications", "Reply").objects.filter(
        agency__isnull=False,
        read_as__in=["unclear", "declined"],
        received_at__gt=timezone.now() - timedelta(days=7),
    )
    unread.exclude(sender__in=staff.values("address")).update(kind="other")


class Migration(migrations.Migration):
    dependencies = [("notifications", "0005_inbox")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
