from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("procedures", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="duty",
            name="awaits_area",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="duty",
            name="replaced",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="duty",
            name="authorised_by",
            field=models.CharField(blank=True, max_length=300, verbose_name="authorized by"),
        ),
        migrations.AlterField(
            model_name="step",
            name="officials",
            field=models.JSONField(
                blank=True,
                default=dict,
                help_text='Who may authorize it, like {"groups": ["chiefs"]}.',
            ),
        ),
    ]
