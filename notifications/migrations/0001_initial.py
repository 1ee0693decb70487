import datetime

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import notifications.models.content


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directory", "0001_initial"),
        ("oncall", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Mark",
            fields=[
                ("name", models.CharField(max_length=200, primary_key=True, serialize=False)),
                ("at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Pace",
            fields=[
                ("key", models.CharField(max_length=100, primary_key=True, serialize=False)),
                (
                    "free_at",
                    models.DateTimeField(
                        default=datetime.datetime(2000, 1, 1, 0, 0, tzinfo=datetime.UTC)
                    ),
                ),
                (
                    "pages_waiting_until",
                    models.DateTimeField(
                        default=datetime.datetime(2000, 1, 1, 0, 0, tzinfo=datetime.UTC)
                    ),
                ),
                (
                    "paused_until",
                    models.DateTimeField(
                        default=datetime.datetime(2000, 1, 1, 0, 0, tzinfo=datetime.UTC)
                    ),
                ),
                ("failures", models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="PageCode",
            fields=[
                ("code", models.CharField(max_length=8, primary_key=True, serialize=False)),
                ("free_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Receipt",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("delivery_id", models.BigIntegerField()),
                ("news", models.CharField(max_length=12)),
                ("provider_id", models.CharField(max_length=200)),
                ("error", models.CharField(max_length=30)),
            ],
        ),
        migrations.CreateModel(
            name="Notification",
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
                    "kind",
                    models.CharField(
                        choices=[
                            ("page", "Page"),
                            ("notice", "Notice"),
                            ("callout", "Call-out"),
                            ("direct", "Direct"),
                        ],
                        max_length=7,
                    ),
                ),
                (
                    "category",
                    models.CharField(
                        choices=[("emergency", "Emergency"), ("routine", "Routine")],
                        default="emergency",
                        max_length=9,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("awaiting_approval", "Awaiting Approval"),
                            ("scheduled", "Scheduled"),
                            ("active", "Active"),
                            ("acknowledged", "Acknowledged"),
                            ("completed", "Completed"),
                            ("exhausted", "Exhausted"),
                            ("cancelled", "Cancelled"),
                            ("expired", "Expired"),
                        ],
                        max_length=17,
                    ),
                ),
                ("priority", models.PositiveSmallIntegerField()),
                ("purpose", models.CharField(blank=True, max_length=30)),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        db_index=True,
                        help_text="The incident or alert behind it.",
                        max_length=100,
                    ),
                ),
                ("subject", models.CharField(blank=True, max_length=200)),
                ("text", models.TextField()),
                ("translations", models.JSONField(blank=True, default=dict)),
                ("details", models.TextField(blank=True, help_text="Added to emails only.")),
                ("to", models.JSONField(default=dict)),
                ("channels", models.JSONField(default=list)),
                (
                    "strategy",
                    models.CharField(
                        choices=[
                            ("at_once", "Every channel at once"),
                            ("in_order", "Each person's points in order, until they confirm"),
                        ],
                        default="at_once",
                        max_length=8,
                    ),
                ),
                ("confirm_within", models.PositiveIntegerField(default=120)),
                ("code", models.CharField(blank=True, max_length=8)),
                (
                    "need",
                    models.CharField(
                        choices=[("one", "One answer"), ("all", "Everyone's answer (a roll call)")],
                        default="one",
                        max_length=3,
                    ),
                ),
                ("steps", models.JSONField(blank=True, default=list)),
                ("step", models.PositiveSmallIntegerField(default=0)),
                ("step_due_at", models.DateTimeField(blank=True, null=True)),
                ("acknowledged_at", models.DateTimeField(blank=True, null=True)),
                (
                    "answer",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("acknowledged", "Acknowledged"),
                            ("responding", "Responding"),
                            ("monitoring", "Monitoring"),
                            ("declined", "Declined"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "approval_reason",
                    models.TextField(blank=True, help_text="Why it needs approval."),
                ),
                ("approved_by", models.CharField(blank=True, max_length=300)),
                ("tally", models.JSONField(default=dict)),
                ("untidy", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("send_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("started_at", models.DateTimeField(blank=True, null=True)),
                ("expires_at", models.DateTimeField()),
                (
                    "acknowledged_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directory.contact",
                    ),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "corrects",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="corrections",
                        to="notifications.notification",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="children",
                        to="notifications.notification",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("kind", models.CharField(max_length=20)),
                ("text", models.TextField()),
                ("actor", models.CharField(blank=True, max_length=300)),
                (
                    "contact",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directory.contact",
                    ),
                ),
                (
                    "notification",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="events",
                        to="notifications.notification",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Policy",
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
                    "need",
                    models.CharField(
                        choices=[("one", "One answer"), ("all", "Everyone's answer (a roll call)")],
                        default="one",
                        max_length=3,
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
                "verbose_name": "escalation policy",
                "verbose_name_plural": "escalation policies",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="PolicyStep",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField(default=0, verbose_name="order")),
                ("sms", models.BooleanField(default=True, verbose_name="SMS")),
                ("voice", models.BooleanField(default=False)),
                ("email", models.BooleanField(default=False)),
                (
                    "within",
                    models.PositiveIntegerField(
                        default=300,
                        help_text="Seconds to wait for an answer.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(86400),
                        ],
                    ),
                ),
                (
                    "backup",
                    models.ManyToManyField(blank=True, related_name="+", to="oncall.schedule"),
                ),
                (
                    "contacts",
                    models.ManyToManyField(blank=True, related_name="+", to="directory.contact"),
                ),
                (
                    "groups",
                    models.ManyToManyField(blank=True, related_name="+", to="directory.group"),
                ),
                (
                    "on_call",
                    models.ManyToManyField(blank=True, related_name="+", to="oncall.schedule"),
                ),
                (
                    "policy",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="steps",
                        to="notifications.policy",
                    ),
                ),
            ],
            options={
                "verbose_name": "step",
                "ordering": ["position", "id"],
            },
        ),
        migrations.CreateModel(
            name="Recipient",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=220)),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("pending", "Pending"),
                            ("failed", "Failed"),
                            ("accepted", "Accepted, with no receipt"),
                            ("voicemail", "Voicemail"),
                            ("delivered", "Delivered"),
                            ("confirmed", "Confirmed"),
                        ],
                        default="pending",
                        max_length=9,
                    ),
                ),
                (
                    "answer",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("acknowledged", "Acknowledged"),
                            ("responding", "Responding"),
                            ("monitoring", "Monitoring"),
                            ("declined", "Declined"),
                        ],
                        max_length=12,
                    ),
                ),
                ("step", models.PositiveSmallIntegerField(default=0)),
                ("address", models.CharField(blank=True, max_length=200)),
                ("city", models.CharField(blank=True, max_length=200)),
                ("latitude", models.FloatField(null=True)),
                ("longitude", models.FloatField(null=True)),
                (
                    "contact",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directory.contact",
                    ),
                ),
                (
                    "notification",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="recipients",
                        to="notifications.notification",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Recording",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        default=notifications.models.content.new_key,
                        editable=False,
                        max_length=40,
                        unique=True,
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200)),
                ("file", models.FileField(upload_to="audio/")),
                ("content_type", models.CharField(editable=False, max_length=20)),
                ("seconds", models.FloatField(editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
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
        migrations.AddField(
            model_name="notification",
            name="recording",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                to="notifications.recording",
            ),
        ),
        migrations.CreateModel(
            name="Reply",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("provider_id", models.CharField(max_length=200, unique=True)),
                ("sender", models.CharField(db_index=True, max_length=254)),
                ("body", models.TextField()),
                ("received_at", models.DateTimeField()),
                ("read_as", models.CharField(max_length=12)),
                (
                    "agency",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="directory.agency",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "replies",
            },
        ),
        migrations.CreateModel(
            name="Template",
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
                    "subject",
                    models.CharField(
                        blank=True,
                        max_length=200,
                        validators=[notifications.models.content.validate_placeholders],
                    ),
                ),
                (
                    "text",
                    models.TextField(
                        help_text="Placeholders look like {location}.",
                        validators=[notifications.models.content.validate_placeholders],
                    ),
                ),
                (
                    "translations",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        help_text='{"es": "…"}',
                        validators=[notifications.models.content.validate_translations],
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
            name="Trouble",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=30)),
                ("message", models.TextField()),
                ("last_at", models.DateTimeField()),
                ("told_at", models.DateTimeField()),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
            ],
            options={
                "verbose_name": "provider trouble",
            },
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "lane",
                    models.CharField(choices=[("page", "Page"), ("bulk", "Bulk")], max_length=4),
                ),
                ("step", models.PositiveSmallIntegerField(default=0)),
                (
                    "channel",
                    models.CharField(
                        choices=[("sms", "SMS"), ("voice", "Voice"), ("email", "Email")],
                        max_length=5,
                    ),
                ),
                ("address", models.CharField(max_length=254)),
                ("extension", models.CharField(blank=True, max_length=20)),
                ("language", models.CharField(default="en", max_length=8)),
                ("attempt", models.PositiveSmallIntegerField(default=1)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("standby", "Standby"),
                            ("shared", "Shared"),
                            ("queued", "Queued"),
                            ("sending", "Sending"),
                            ("unknown", "Unknown"),
                            ("accepted", "Accepted"),
                            ("closed", "Closed"),
                        ],
                        max_length=8,
                    ),
                ),
                (
                    "result",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("unsent", "Unsent"),
                            ("accepted", "Accepted, with no receipt"),
                            ("failed", "Failed"),
                            ("voicemail", "Voicemail"),
                            ("delivered", "Delivered"),
                            ("confirmed", "Confirmed"),
                        ],
                        max_length=9,
                    ),
                ),
                ("error", models.CharField(blank=True, max_length=30)),
                ("due_at", models.DateTimeField()),
                ("sent_at", models.DateTimeField(null=True)),
                ("lease_until", models.DateTimeField(null=True)),
                ("check_at", models.DateTimeField(null=True)),
                ("waits", models.PositiveSmallIntegerField(default=0)),
                (
                    "route",
                    models.PositiveSmallIntegerField(
                        default=0, help_text="0 is the first provider."
                    ),
                ),
                ("provider_id", models.CharField(blank=True, max_length=200)),
                (
                    "contact",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directory.contact",
                    ),
                ),
                (
                    "notification",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="deliveries",
                        to="notifications.notification",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "deliveries",
                "indexes": [
                    models.Index(
                        condition=models.Q(("status", "queued")),
                        fields=["notification", "channel", "due_at", "id"],
                        name="queued",
                    ),
                    models.Index(
                        condition=models.Q(("check_at__isnull", False)),
                        fields=["lane", "channel", "check_at"],
                        name="watched",
                    ),
                    models.Index(
                        condition=models.Q(("lease_until__isnull", False)),
                        fields=["lease_until"],
                        name="in_flight",
                    ),
                    models.Index(
                        fields=["notification", "contact"], name="notificatio_notific_12001d_idx"
                    ),
                    models.Index(
                        fields=["address", "notification"], name="notificatio_address_ef7731_idx"
                    ),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="policy",
            constraint=models.UniqueConstraint(fields=("agency", "slug"), name="one_policy_slug"),
        ),
        migrations.AddConstraint(
            model_name="recipient",
            constraint=models.UniqueConstraint(
                fields=("notification", "contact"), name="one_recipient"
            ),
        ),
        migrations.AddIndex(
            model_name="notification",
            index=models.Index(fields=["state", "expires_at"], name="notificatio_state_3de940_idx"),
        ),
        migrations.AddIndex(
            model_name="notification",
            index=models.Index(condition=models.Q(("untidy", True)), fields=["id"], name="untidy"),
        ),
        migrations.AddConstraint(
            model_name="template",
            constraint=models.UniqueConstraint(fields=("agency", "slug"), name="one_template_slug"),
        ),
        migrations.AddConstraint(
            model_name="trouble",
            constraint=models.UniqueConstraint(fields=("agency", "code"), name="one_trouble"),
        ),
    ]
