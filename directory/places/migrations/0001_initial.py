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
            name="UnplacedAddress",
            fields=[],
            options={
                "verbose_name_plural": "unplaced addresses",
                "proxy": True,
                "indexes": [],
                "constraints": [],
            },
            bases=("directory.location",),
        ),
        migrations.CreateModel(
            name="AddressFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("source", models.CharField(max_length=100)),
                (
                    "state",
                    models.CharField(
                        choices=[("loading", "Loading"), ("live", "Live"), ("retired", "Retired")],
                        default="loading",
                        editable=False,
                        max_length=7,
                    ),
                ),
                ("size", models.PositiveIntegerField(default=0, verbose_name="address points")),
                ("imported_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "verbose_name": "address-point file",
                "ordering": ["source"],
            },
        ),
        migrations.CreateModel(
            name="Placement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("written", models.TextField()),
                (
                    "result",
                    models.CharField(
                        choices=[
                            ("waiting", "Not looked up yet"),
                            ("address_point", "Placed from an address point"),
                            ("census", "Placed by the Census geocoder"),
                            ("no_street", "No house number and street"),
                            ("not_found", "Not among the address points"),
                            ("ambiguous", "Matches more than one place"),
                            ("census_miss", "Unknown to the Census geocoder too"),
                        ],
                        db_index=True,
                        max_length=13,
                    ),
                ),
                ("latitude", models.FloatField(null=True)),
                ("longitude", models.FloatField(null=True)),
                (
                    "location",
                    models.OneToOneField(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="directory.location",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AddressPoint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.TextField()),
                ("unit", models.TextField(blank=True)),
                ("city", models.TextField(blank=True)),
                ("postal_city", models.TextField(blank=True)),
                ("state", models.CharField(blank=True, max_length=2)),
                ("postal_code", models.CharField(blank=True, max_length=5)),
                ("latitude", models.FloatField()),
                ("longitude", models.FloatField()),
                (
                    "file",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="points",
                        to="places.addressfile",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["file", "key"], name="places_addr_file_id_d5aa80_idx")
                ],
            },
        ),
        migrations.CreateModel(
            name="CensusMiss",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("agency", "digest"), name="one_census_miss")
                ],
            },
        ),
    ]
