import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import notifications.mail.inbound
import warning.cad.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directory", "0001_initial"),
        ("procedures", "0001_initial"),
        ("sites", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Source",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "mode",
                    models.CharField(
                        choices=[("live", "Live"), ("drill", "Drill")],
                        help_text="Drill for a training system.",
                        max_length=5,
                    ),
                ),
                (
                    "pattern",
                    models.TextField(
                        blank=True,
                        help_text="For fields in a fixed order, like {nature};{address};{};{text}. {} skips one.",
                        max_length=1000,
                        validators=[warning.cad.models.validate_pattern],
                    ),
                ),
                (
                    "labels",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        help_text='Labels beyond the usual ones, like {"nature": ["Problem"]}.',
                        validators=[warning.cad.models.validate_labels],
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        default=notifications.mail.inbound.new_key,
                        editable=False,
                        max_length=64,
                        unique=True,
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
                "verbose_name": "CAD source",
            },
        ),
        migrations.CreateModel(
            name="Incident",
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
                    "number",
                    models.CharField(
                        blank=True, help_text="A repeated one is an update.", max_length=60
                    ),
                ),
                ("nature", models.CharField(blank=True, max_length=200)),
                (
                    "request",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("respond", "Another agency asks us to respond"),
                            ("notify", "Another agency asks only that we be told"),
                        ],
                        max_length=7,
                    ),
                ),
                ("address", models.CharField(blank=True, max_length=300)),
                ("city", models.CharField(blank=True, max_length=100)),
                ("text", models.TextField(blank=True)),
                (
                    "facts",
                    models.JSONField(
                        blank=True, default=dict, help_text="Answers to its questions."
                    ),
                ),
                (
                    "unread",
                    models.BooleanField(
                        default=False, editable=False, verbose_name="could not be parsed"
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                ("closed_at", models.DateTimeField(editable=False, null=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "facility",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to="sites.facility",
                    ),
                ),
                (
                    "situation",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to="procedures.situation",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["agency", "number"], name="cad_inciden_agency__b5cb93_idx")
                ],
            },
        ),
    ]
