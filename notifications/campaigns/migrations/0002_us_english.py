from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("campaigns", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="campaign",
            name="include_unconfirmed",
            field=models.BooleanField(
                default=False,
                help_text="A number published in a plan may reach a real emergency desk. It is left out unless you check this.",
                verbose_name="include unconfirmed numbers and addresses",
            ),
        ),
    ]
