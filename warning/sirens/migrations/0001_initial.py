import datetime

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import warning.sirens.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directory", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Activation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "mode",
                    models.CharField(choices=[("live", "Live"), ("drill", "Drill")], max_length=5),
                ),
                (
                    "signal",
                    models.CharField(
                        choices=[
                            ("warning", "Warning"),
                            ("emergency", "Emergency"),
                            ("test", "Test"),
                            ("quiet", "Quiet test"),
                            ("cancel", "Cancel"),
                        ],
                        max_length=9,
                    ),
                ),
                (
                    "sites",
                    models.JSONField(
                        blank=True, default=list, help_text="Numbers. None means all."
                    ),
                ),
                ("reason", models.CharField(max_length=300)),
                ("reference", models.CharField(blank=True, max_length=100)),
                ("repeat", models.JSONField(blank=True, default=list)),
                ("cycle", models.PositiveSmallIntegerField(default=1)),
                (
                    "command_id",
                    models.CharField(default=warning.sirens.models.new_secret, max_length=40),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("due", "Due"),
                            ("manual", "Waiting for the dispatcher to press the button"),
                            ("sounded", "Sounded"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="due",
                        max_length=9,
                    ),
                ),
                ("tries", models.PositiveSmallIntegerField(default=0)),
                ("failure_told", models.BooleanField(default=False)),
                ("results", models.JSONField(blank=True, default=dict)),
                ("due_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("sounded_at", models.DateTimeField(null=True)),
                (
                    "heard_by",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="confirmed in the field by"
                    ),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ScheduledTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField()),
                ("name", models.CharField(max_length=200)),
                (
                    "weekday",
                    models.PositiveSmallIntegerField(
                        default=3,
                        help_text="Monday is 1.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(7),
                        ],
                    ),
                ),
                (
                    "week",
                    models.PositiveSmallIntegerField(
                        default=0,
                        help_text="Of the month; 0 for every week.",
                        validators=[django.core.validators.MaxValueValidator(4)],
                    ),
                ),
                (
                    "months",
                    models.JSONField(
                        blank=True, default=list, validators=[warning.sirens.models.validate_months]
                    ),
                ),
                ("at", models.TimeField(default=datetime.time(12, 0))),
                (
                    "postpone",
                    models.BooleanField(
                        default=False, help_text="In bad weather, to the next fair day."
                    ),
                ),
                ("last_day", models.DateField(editable=False, null=True)),
                ("owed", models.BooleanField(default=False, editable=False)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("agency", "slug"), name="one_siren_test")
                ],
            },
        ),
        migrations.CreateModel(
            name="Siren",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveSmallIntegerField()),
                ("location", models.CharField(max_length=200)),
                (
                    "elevation",
                    models.SmallIntegerField(
                        blank=True, help_text="Feet above sea level.", null=True
                    ),
                ),
                (
                    "latitude",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(90),
                        ]
                    ),
                ),
                (
                    "longitude",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-180),
                            django.core.validators.MaxValueValidator(180),
                        ]
                    ),
                ),
                (
                    "published_position",
                    models.CharField(
                        blank=True, help_text="The position as the plan prints it.", max_length=100
                    ),
                ),
                ("alarm", models.CharField(blank=True, editable=False, max_length=200)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "constraints": [
                    models.UniqueConstraint(fields=("agency", "number"), name="one_siren")
                ],
            },
        ),
        migrations.CreateModel(
            name="SirenSystem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField(default="main")),
                (
                    "controller_url",
                    models.CharField(
                        blank=True,
                        help_text="Empty for manual mode, in which the dispatcher presses the vendor's button.",
                        max_length=300,
                        validators=[django.core.validators.URLValidator(["http", "https"])],
                    ),
                ),
                (
                    "secret",
                    models.CharField(
                        default=warning.sirens.models.new_secret,
                        help_text="Signs each command.",
                        max_length=100,
                    ),
                ),
                (
                    "seconds",
                    models.PositiveSmallIntegerField(default=180, help_text="How long they sound."),
                ),
                (
                    "signals",
                    models.PositiveSmallIntegerField(
                        default=1, help_text="Times the signal is sent."
                    ),
                ),
                (
                    "polls_per_day",
                    models.PositiveSmallIntegerField(
                        default=2, validators=[django.core.validators.MaxValueValidator(96)]
                    ),
                ),
                (
                    "directed_by",
                    models.CharField(
                        blank=True,
                        help_text="If set, an emergency signal needs this office's direction and a media release.",
                        max_length=100,
                    ),
                ),
                ("polled_at", models.DateTimeField(editable=False, null=True)),
                ("fault", models.CharField(blank=True, editable=False, max_length=200)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("agency",), name="one_siren_system")
                ],
            },
        ),
    ]
