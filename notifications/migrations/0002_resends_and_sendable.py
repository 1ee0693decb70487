import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("notifications", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="notification",
            name="resend_of",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="resends",
                to="notifications.notification",
            ),
        ),
        migrations.AddField(
            model_name="recording",
            name="sendable",
            field=models.BooleanField(default=True, editable=False),
        ),
    ]
