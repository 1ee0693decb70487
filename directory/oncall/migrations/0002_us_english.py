from django.db import migrations, models

import directory.oncall.models


class Migration(migrations.Migration):
    dependencies = [
        ("oncall", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="rotation",
            name="ends_on",
            field=models.DateField(
                blank=True,
                help_text="It stops at the handover time of this day. Leave empty to go on forever.",
                null=True,
                validators=[directory.oncall.models.validate_year],
            ),
        ),
        migrations.AlterField(
            model_name="rotation",
            name="handover_time",
            field=models.TimeField(
                blank=True,
                help_text="Local time. If empty, the agency's.",
                null=True,
                verbose_name="handover time",
            ),
        ),
    ]
