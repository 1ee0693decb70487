import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("directory", "0005_opt_outs_by_sender"),
        ("places", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="placement",
            name="guessed",
            field=models.BooleanField(default=False),
        ),
        # Stored look-ups were made by the first rules, so those that failed are tried again.
        migrations.AddField(
            model_name="placement",
            name="rules",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AlterField(
            model_name="placement",
            name="rules",
            field=models.PositiveSmallIntegerField(default=2),
        ),
        migrations.AlterField(
            model_name="placement",
            name="result",
            field=models.CharField(
                choices=[
                    ("waiting", "Not looked up yet"),
                    ("address_point", "Placed from an address point"),
                    ("census", "Placed by the Census geocoder"),
                    ("no_street", "No house number and street"),
                    ("not_found", "Not among the address points"),
                    ("ambiguous", "Matches more than one place"),
                    ("census_miss", "Unknown to the Census geocoder too"),
                    ("chosen", "Placed by an admin"),
                ],
                db_index=True,
                max_length=13,
            ),
        ),
        migrations.CreateModel(
            name="SettledAddress",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "address",
                    models.CharField(blank=True, max_length=200, verbose_name="as written"),
                ),
                ("city", models.CharField(blank=True, max_length=100)),
                ("postal_code", models.CharField(blank=True, max_length=20)),
                ("placed_at", models.TextField()),
                ("follows_point", models.BooleanField(default=False)),
                ("latitude", models.FloatField()),
                ("longitude", models.FloatField()),
                ("settled_by", models.CharField(max_length=150)),
                ("settled_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "contact",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directory.contact",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "settled addresses",
                "ordering": ["-id"],
            },
        ),
    ]
