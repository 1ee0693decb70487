"""An opt-out's source was told only by the words of its reason."""

from typing import Any

from django.db import migrations


def fill(apps: Any, editor: Any) -> None:
    rows = apps.get_model("directory", "OptOut").objects
    rows.filter(reason__startswith="Replied “").update(source="reply")
    rows.filter(reason="The carrier reports a STOP.").update(source="carrier")
    rows.filter(reason="They deleted their record at sign-up.").update(source="signup")
    by_email = [
        "They reported an email as spam.",
        "They unsubscribed at the email provider.",
        "They used the unsubscribe link.",
    ]
    rows.filter(reason__in=by_email).update(source="email")


class Migration(migrations.Migration):
    dependencies = [("directory", "0002_optout_source")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
