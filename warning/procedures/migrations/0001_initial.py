import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import warning.procedures.conditions
import warning.procedures.models.binder


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directory", "0001_initial"),
        ("notifications", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Entry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reference", models.CharField(db_index=True, max_length=100)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("text", models.TextField()),
                ("actor", models.CharField(blank=True, max_length=300)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "entries",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Procedure",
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
                    "trigger",
                    models.CharField(
                        choices=[
                            ("weather", "weather"),
                            ("incident", "incident"),
                            ("feed-silent", "feed-silent"),
                            ("siren-test", "siren-test"),
                            ("siren-alarm", "siren-alarm"),
                            ("siren-failure", "siren-failure"),
                            ("siren-emergency", "siren-emergency"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "when",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        help_text='Like {"level": "warning"}. A fact that is not known passes.',
                        validators=[warning.procedures.conditions.validate_conditions],
                        verbose_name="conditions",
                    ),
                ),
                ("enabled", models.BooleanField(default=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("procedure", models.SlugField()),
                ("name", models.CharField(max_length=200)),
                (
                    "mode",
                    models.CharField(choices=[("live", "Live"), ("drill", "Drill")], max_length=5),
                ),
                ("reference", models.CharField(db_index=True, max_length=100)),
                ("round", models.CharField(blank=True, max_length=200)),
                ("title", models.CharField(max_length=300)),
                ("facts", models.JSONField(default=dict)),
                ("area", models.JSONField(blank=True, null=True)),
                ("extends", models.BooleanField(default=False)),
                ("started_by", models.CharField(blank=True, max_length=200)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires_at", models.DateTimeField(blank=True, null=True)),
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
            name="Duty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("section", models.CharField(max_length=200)),
                ("action", models.CharField(max_length=20)),
                ("params", models.JSONField(default=dict)),
                (
                    "authority",
                    models.CharField(
                        choices=[
                            ("automatic", "Automatic"),
                            ("dispatcher", "Waits for the dispatcher"),
                            ("official", "Waits for an official, who is paged"),
                        ],
                        default="automatic",
                        max_length=10,
                    ),
                ),
                ("officials", models.JSONField(default=dict)),
                ("authorised_by", models.CharField(blank=True, max_length=300)),
                ("act_at", models.DateTimeField(null=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("due", "Due"),
                            ("awaiting_authority", "Awaiting Authority"),
                            ("to_do", "To Do"),
                            ("failed", "Failed"),
                            ("done", "Done"),
                            ("skipped", "Skipped"),
                            ("refused", "Refused"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="due",
                        max_length=18,
                    ),
                ),
                ("outcome", models.TextField(blank=True)),
                ("phone", models.CharField(blank=True, max_length=300)),
                ("due_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("done_at", models.DateTimeField(null=True)),
                ("done_by", models.CharField(blank=True, max_length=300)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "notification",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="notifications.notification",
                    ),
                ),
                (
                    "request",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="notifications.notification",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="duties",
                        to="procedures.run",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "duties",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Situation",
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
                    "code",
                    models.CharField(
                        blank=True,
                        help_text="Like 1HZ**.",
                        max_length=20,
                        verbose_name="CAD nature code",
                    ),
                ),
                (
                    "response",
                    models.CharField(
                        choices=[
                            ("dispatch", "The on-call official is dispatched"),
                            ("notify", "The on-call official is notified"),
                            ("other", "Only its own procedures apply"),
                        ],
                        default="notify",
                        max_length=8,
                    ),
                ),
                (
                    "guidance",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher, and searched."
                    ),
                ),
                (
                    "questions",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        validators=[warning.procedures.models.binder.validate_questions],
                    ),
                ),
                (
                    "when",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        help_text='Like {"level": "warning"}. A fact that is not known passes.',
                        validators=[warning.procedures.conditions.validate_conditions],
                        verbose_name="conditions",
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
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Step",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField(default=0, verbose_name="order")),
                ("name", models.CharField(max_length=200)),
                ("section", models.CharField(help_text="Where the plan says so.", max_length=200)),
                ("action", models.CharField(max_length=20)),
                ("params", models.JSONField(blank=True, default=dict, verbose_name="details")),
                (
                    "when",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        help_text='Like {"level": "warning"}. A fact that is not known passes.',
                        validators=[warning.procedures.conditions.validate_conditions],
                        verbose_name="conditions",
                    ),
                ),
                (
                    "authority",
                    models.CharField(
                        choices=[
                            ("automatic", "Automatic"),
                            ("dispatcher", "Waits for the dispatcher"),
                            ("official", "Waits for an official, who is paged"),
                        ],
                        default="automatic",
                        max_length=10,
                    ),
                ),
                (
                    "officials",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        help_text='Who may authorise it, like {"groups": ["chiefs"]}.',
                    ),
                ),
                (
                    "act_after",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Seconds after which, if no official has answered, the dispatcher must act.",
                        null=True,
                    ),
                ),
                ("enabled", models.BooleanField(default=True)),
                (
                    "procedure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="steps",
                        to="procedures.procedure",
                    ),
                ),
            ],
            options={
                "ordering": ["position", "id"],
            },
        ),
        migrations.AddConstraint(
            model_name="procedure",
            constraint=models.UniqueConstraint(fields=("agency", "slug"), name="one_procedure"),
        ),
        migrations.AddConstraint(
            model_name="situation",
            constraint=models.UniqueConstraint(fields=("agency", "slug"), name="one_situation"),
        ),
    ]
