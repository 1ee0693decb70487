import datetime

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import directory.geometry
import directory.models.agency


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Agency",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField(unique=True)),
                (
                    "name",
                    models.CharField(
                        help_text="Spoken at the start of every call.", max_length=120
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(
                        max_length=64, validators=[directory.models.agency.validate_time_zone]
                    ),
                ),
                (
                    "handover_time",
                    models.TimeField(
                        default=datetime.time(0, 0), help_text="When all-day shifts change hands."
                    ),
                ),
                (
                    "same_codes",
                    models.JSONField(
                        blank=True,
                        default=list,
                        validators=[directory.models.agency.validate_same_codes],
                        verbose_name="SAME county codes",
                    ),
                ),
                (
                    "zone_codes",
                    models.JSONField(
                        blank=True,
                        default=list,
                        validators=[directory.models.agency.validate_zone_codes],
                        verbose_name="NWS county and zone codes",
                    ),
                ),
                (
                    "approve_multi_city",
                    models.BooleanField(
                        default=False, verbose_name="call-outs to more than one city need approval"
                    ),
                ),
                (
                    "approve_above",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        verbose_name="call-outs above this head count need approval",
                    ),
                ),
                (
                    "approval_wait",
                    models.PositiveIntegerField(
                        default=300,
                        help_text="Seconds that approvers have to answer.",
                        validators=[django.core.validators.MinValueValidator(2)],
                    ),
                ),
                (
                    "when_unanswered",
                    models.CharField(
                        choices=[
                            ("hold", "Keep waiting"),
                            ("override", "The dispatcher may send it, giving a reason"),
                            ("send", "Send it"),
                        ],
                        default="override",
                        max_length=10,
                        verbose_name="when no approver answers",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "agencies",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Group",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField(max_length=100)),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(blank=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Contact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("staff", "Staff"),
                            ("partner", "Outside office or business"),
                            ("resident", "Resident"),
                        ],
                        default="staff",
                        help_text="Drills reach staff only.",
                        max_length=10,
                    ),
                ),
                ("title", models.CharField(blank=True, max_length=200)),
                ("organization", models.CharField(blank=True, max_length=200)),
                (
                    "language",
                    models.CharField(
                        default="en",
                        max_length=8,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[a-z]{2,3}(-[A-Za-z]{2,4})?\\Z", "Use a code like en or es."
                            )
                        ],
                    ),
                ),
                (
                    "routine_opt_in",
                    models.BooleanField(
                        default=False,
                        help_text="A resident gets messages that are not emergencies only if they asked for them.",
                        verbose_name="takes routine messages",
                    ),
                ),
                (
                    "active",
                    models.BooleanField(
                        default=True, help_text="Nothing is sent to an inactive contact."
                    ),
                ),
                ("invented", models.BooleanField(default=False, editable=False)),
                (
                    "external_id",
                    models.CharField(
                        blank=True,
                        help_text="The key by which an import finds this contact again.",
                        max_length=200,
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True, related_name="contacts", to="directory.group"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="agency",
            name="approver_group",
            field=models.ForeignKey(
                blank=True,
                help_text="Paged to approve a call-out. If empty, users with the approver role are.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="directory.group",
            ),
        ),
        migrations.AddField(
            model_name="agency",
            name="fallback_group",
            field=models.ForeignKey(
                blank=True,
                help_text="Told when a page goes unanswered to the end, or a provider refuses us.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="directory.group",
            ),
        ),
        migrations.CreateModel(
            name="IdempotencyKey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=255)),
                ("fingerprint", models.CharField(max_length=64)),
                ("answer", models.TextField()),
                ("created_at", models.DateTimeField(auto_now_add=True, db_index=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Location",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("label", models.CharField(blank=True, max_length=100)),
                (
                    "address",
                    models.CharField(blank=True, max_length=200, verbose_name="street address"),
                ),
                ("city", models.CharField(blank=True, max_length=100)),
                ("state", models.CharField(blank=True, max_length=50)),
                ("postal_code", models.CharField(blank=True, max_length=20)),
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
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="locations",
                        to="directory.contact",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("viewer", "Viewer"),
                            ("dispatcher", "Dispatcher"),
                            ("approver", "Approver"),
                            ("admin", "Admin"),
                        ],
                        default="viewer",
                        max_length=12,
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
                    models.ForeignKey(
                        blank=True,
                        help_text="This user in the directory: whose pages and shifts are theirs.",
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to="directory.contact",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "verbose_name": "user",
            },
        ),
        migrations.CreateModel(
            name="OptOut",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[("sms", "SMS"), ("voice", "Voice"), ("email", "Email")],
                        max_length=5,
                    ),
                ),
                ("address", models.CharField(max_length=254)),
                ("reason", models.CharField(blank=True, max_length=200)),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "verbose_name": "opt-out",
            },
        ),
        migrations.CreateModel(
            name="Place",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField(max_length=100)),
                ("name", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("county", "County"),
                            ("city", "City"),
                            ("zone", "Evacuation or other zone"),
                        ],
                        max_length=6,
                    ),
                ),
                (
                    "code",
                    models.CharField(blank=True, help_text="A county's SAME code.", max_length=20),
                ),
                (
                    "geometry",
                    models.JSONField(
                        help_text="GeoJSON, longitude first.",
                        validators=[directory.geometry.read_area],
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
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Point",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[("sms", "SMS"), ("voice", "Voice"), ("email", "Email")],
                        max_length=5,
                    ),
                ),
                ("address", models.CharField(db_index=True, max_length=254)),
                (
                    "extension",
                    models.CharField(
                        blank=True,
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9#*wW]+\\Z", "Use digits, # and *; w is a short pause."
                            )
                        ],
                    ),
                ),
                (
                    "position",
                    models.PositiveSmallIntegerField(
                        default=0, help_text="Lowest first.", verbose_name="order"
                    ),
                ),
                (
                    "confirmed_at",
                    models.DateTimeField(blank=True, default=django.utils.timezone.now, null=True),
                ),
                (
                    "problem",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("malformed", "Not a whole number or address"),
                            ("invalid", "The carrier says it does not exist"),
                            ("landline", "Cannot receive texts"),
                            ("bouncing", "Email bounces"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "contact",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="points",
                        to="directory.contact",
                    ),
                ),
            ],
            options={
                "ordering": ["position", "id"],
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("viewer", "Viewer"),
                            ("dispatcher", "Dispatcher"),
                            ("approver", "Approver"),
                            ("admin", "Admin"),
                        ],
                        help_text="A token never has more power than its user.",
                        max_length=12,
                    ),
                ),
                ("label", models.CharField(blank=True, max_length=100)),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("prefix", models.CharField(editable=False, max_length=12)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("last_used_at", models.DateTimeField(editable=False, null=True)),
                ("revoked_at", models.DateTimeField(editable=False, null=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "membership",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        to="directory.membership",
                        verbose_name="user",
                    ),
                ),
            ],
            options={
                "verbose_name": "API token",
            },
        ),
        migrations.AddConstraint(
            model_name="group",
            constraint=models.UniqueConstraint(fields=("agency", "slug"), name="one_group_slug"),
        ),
        migrations.AddIndex(
            model_name="contact",
            index=models.Index(fields=["agency", "kind"], name="directory_c_agency__7f31ff_idx"),
        ),
        migrations.AddConstraint(
            model_name="contact",
            constraint=models.UniqueConstraint(
                condition=models.Q(("external_id", ""), _negated=True),
                fields=("agency", "external_id"),
                name="one_external_id",
                violation_error_message="Another contact has this external id.",
            ),
        ),
        migrations.AddConstraint(
            model_name="idempotencykey",
            constraint=models.UniqueConstraint(fields=("agency", "key"), name="one_use_of_a_key"),
        ),
        migrations.AddIndex(
            model_name="location",
            index=models.Index(
                fields=["agency", "latitude", "longitude"], name="directory_l_agency__344f60_idx"
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("agency", "user"), name="one_membership"),
        ),
        migrations.AddConstraint(
            model_name="optout",
            constraint=models.UniqueConstraint(
                fields=("address", "channel", "agency"), name="one_opt_out"
            ),
        ),
        migrations.AddConstraint(
            model_name="place",
            constraint=models.UniqueConstraint(fields=("agency", "slug"), name="one_place_slug"),
        ),
        migrations.AddIndex(
            model_name="point",
            index=models.Index(
                condition=models.Q(
                    models.Q(("problem", ""), _negated=True),
                    ("confirmed_at", None),
                    _connector="OR",
                ),
                fields=["contact"],
                name="doubtful_points",
            ),
        ),
    ]
