import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import directory.models.agency


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directory", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Facility",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("slug", models.SlugField(max_length=100)),
                (
                    "address",
                    models.CharField(blank=True, max_length=200, verbose_name="street address"),
                ),
                ("city", models.CharField(blank=True, max_length=100)),
                ("state", models.CharField(blank=True, max_length=50)),
                ("postal_code", models.CharField(blank=True, max_length=20)),
                ("notes", models.TextField(blank=True)),
                (
                    "ehs",
                    models.BooleanField(
                        default=False,
                        help_text="Holds extremely hazardous substances.",
                        verbose_name="EHS",
                    ),
                ),
                (
                    "latitude",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(90),
                        ],
                    ),
                ),
                (
                    "longitude",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-180),
                            django.core.validators.MaxValueValidator(180),
                        ],
                    ),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "contact",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.RESTRICT,
                        to="directory.contact",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "facilities",
                "ordering": ["name", "id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("agency", "slug"), name="one_facility")
                ],
            },
        ),
        migrations.CreateModel(
            name="Notifier",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("slug", models.SlugField(max_length=100)),
                (
                    "address",
                    models.CharField(blank=True, max_length=200, verbose_name="street address"),
                ),
                ("city", models.CharField(blank=True, max_length=100)),
                ("state", models.CharField(blank=True, max_length=50)),
                ("postal_code", models.CharField(blank=True, max_length=20)),
                ("notes", models.TextField(blank=True)),
                (
                    "code",
                    models.CharField(
                        help_text="Names the sender in an EAS header.",
                        max_length=8,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9/() ]+\\Z",
                                "Use capitals, digits, / and brackets: NWS/KILN.",
                            )
                        ],
                        verbose_name="L-code",
                    ),
                ),
                (
                    "originator",
                    models.CharField(
                        choices=[
                            ("CIV", "CIV: civil authority"),
                            ("WXR", "WXR: National Weather Service"),
                            ("EAS", "EAS: station or cable system"),
                        ],
                        default="CIV",
                        max_length=3,
                    ),
                ),
                (
                    "counties",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="SAME codes of the counties that it serves. None means the whole area.",
                        validators=[directory.models.agency.validate_same_codes],
                    ),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "contact",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.RESTRICT,
                        to="directory.contact",
                    ),
                ),
                (
                    "users",
                    models.ManyToManyField(
                        blank=True, related_name="notifiers", to="directory.membership"
                    ),
                ),
            ],
            options={
                "ordering": ["name", "id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("agency", "slug"), name="one_notifier"),
                    models.UniqueConstraint(fields=("agency", "code"), name="one_notifier_code"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Station",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("slug", models.SlugField(max_length=100)),
                (
                    "address",
                    models.CharField(blank=True, max_length=200, verbose_name="street address"),
                ),
                ("city", models.CharField(blank=True, max_length=100)),
                ("state", models.CharField(blank=True, max_length=50)),
                ("postal_code", models.CharField(blank=True, max_length=20)),
                ("notes", models.TextField(blank=True)),
                (
                    "call_sign",
                    models.CharField(
                        blank=True, help_text="Cable systems have none.", max_length=40
                    ),
                ),
                (
                    "service",
                    models.CharField(
                        blank=True,
                        choices=[("am", "AM"), ("fm", "FM"), ("tv", "TV"), ("cable", "Cable")],
                        max_length=5,
                    ),
                ),
                (
                    "frequency",
                    models.CharField(
                        blank=True, help_text="In kHz or MHz, or a channel.", max_length=20
                    ),
                ),
                (
                    "designation",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("NP", "NP: national primary"),
                            ("SP", "SP: state primary"),
                            ("SR", "SR: state relay"),
                            ("LP-1", "LP-1: local primary"),
                            ("LP-2", "LP-2: alternate local primary"),
                            ("LP-3", "LP-3: local relay"),
                            ("PN", "PN: participating"),
                            ("NN", "NN: not participating"),
                        ],
                        max_length=4,
                        verbose_name="EAS designation",
                    ),
                ),
                (
                    "network",
                    models.SlugField(
                        blank=True, help_text="Stations of one network are called together."
                    ),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "contact",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.RESTRICT,
                        to="directory.contact",
                    ),
                ),
                (
                    "monitors",
                    models.ManyToManyField(
                        blank=True, related_name="monitored_by", to="sites.station"
                    ),
                ),
            ],
            options={
                "ordering": ["name", "id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("agency", "slug"), name="one_station")
                ],
            },
        ),
        migrations.CreateModel(
            name="Transmitter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("call_sign", models.SlugField(max_length=12)),
                ("city", models.CharField(max_length=100)),
                ("office", models.CharField(blank=True, max_length=3, verbose_name="NWS office")),
                (
                    "frequency",
                    models.FloatField(
                        blank=True,
                        help_text="In MHz.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(162.4),
                            django.core.validators.MaxValueValidator(162.55),
                        ],
                    ),
                ),
                (
                    "counties",
                    models.TextField(
                        blank=True, help_text="Those whose warnings it carries, by name."
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "verbose_name": "NOAA transmitter",
                "ordering": ["city"],
                "constraints": [
                    models.UniqueConstraint(fields=("agency", "call_sign"), name="one_transmitter")
                ],
            },
        ),
        migrations.CreateModel(
            name="WarningPoint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("slug", models.SlugField(max_length=100)),
                (
                    "address",
                    models.CharField(blank=True, max_length=200, verbose_name="street address"),
                ),
                ("city", models.CharField(blank=True, max_length=100)),
                ("state", models.CharField(blank=True, max_length=50)),
                ("postal_code", models.CharField(blank=True, max_length=20)),
                ("notes", models.TextField(blank=True)),
                (
                    "network",
                    models.SlugField(
                        blank=True, help_text="The network of stations that it activates."
                    ),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "contact",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.RESTRICT,
                        to="directory.contact",
                    ),
                ),
            ],
            options={
                "ordering": ["name", "id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("agency", "slug"), name="one_warningpoint")
                ],
            },
        ),
    ]
