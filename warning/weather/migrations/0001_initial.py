import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directory", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="WeatherEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(db_index=True, max_length=220)),
                ("name", models.CharField(max_length=200)),
                ("level", models.CharField(max_length=10)),
                ("threat", models.CharField(blank=True, max_length=20)),
                ("summary", models.TextField(blank=True)),
                ("instruction", models.TextField(blank=True)),
                ("zones", models.JSONField(default=dict)),
                ("area", models.JSONField(blank=True, null=True)),
                ("covered", models.JSONField(blank=True, null=True)),
                ("round", models.PositiveSmallIntegerField(default=0)),
                ("header", models.CharField(blank=True, max_length=200)),
                ("only_by_header", models.BooleanField(default=False)),
                ("issued_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField(db_index=True)),
                ("cancelled", models.BooleanField(default=False)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "verbose_name": "watch or warning",
                "verbose_name_plural": "watches and warnings",
            },
        ),
        migrations.CreateModel(
            name="AlertRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("identifier", models.CharField(db_index=True, max_length=200)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("source", models.CharField(max_length=200)),
                ("sent_at", models.DateTimeField()),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("acted", models.BooleanField()),
                ("why", models.TextField()),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "event",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="messages",
                        to="weather.weatherevent",
                    ),
                ),
            ],
            options={
                "verbose_name": "alert received",
                "verbose_name_plural": "alerts received",
            },
        ),
    ]
