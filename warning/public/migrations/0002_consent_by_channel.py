from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("public", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="code",
            name="agreed",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="consent",
            name="verified_by",
            field=models.CharField(
                blank=True,
                choices=[("sms", "SMS"), ("voice", "Voice"), ("email", "Email")],
                max_length=5,
            ),
        ),
        migrations.AlterField(
            model_name="consent",
            name="channel",
            field=models.CharField(
                choices=[("sms", "SMS"), ("voice", "Voice"), ("email", "Email")], max_length=5
            ),
        ),
    ]
