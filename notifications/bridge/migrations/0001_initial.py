import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import notifications.bridge.models.bridge
import notifications.bridge.models.network


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directory", "0001_initial"),
        ("notifications", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Bridge",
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
                    "state",
                    models.CharField(
                        choices=[
                            ("gathering", "Gathering"),
                            ("starting", "Starting"),
                            ("live", "Live"),
                            ("interrupted", "Interrupted"),
                            ("replaying", "Replaying"),
                            ("completed", "Completed"),
                            ("superseded", "Superseded"),
                            ("cancelled", "Cancelled"),
                            ("failed", "Failed"),
                        ],
                        db_index=True,
                        max_length=11,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "two_way",
                    models.BooleanField(
                        default=False, help_text="A group's call, where all may speak."
                    ),
                ),
                ("text", models.TextField(blank=True)),
                ("script", models.TextField(blank=True)),
                ("origin", models.CharField(max_length=450)),
                ("activated_by", models.CharField(max_length=300)),
                ("call_id", models.CharField(blank=True, db_index=True, max_length=64)),
                (
                    "speaker",
                    models.CharField(
                        blank=True,
                        choices=[("official", "Official"), ("typed", "The typed statement")],
                        max_length=8,
                    ),
                ),
                ("countdowns", models.PositiveSmallIntegerField(default=0)),
                ("broken", models.BooleanField(default=False)),
                ("recording_sid", models.CharField(blank=True, max_length=64)),
                ("awaits_recording", models.BooleanField(default=False)),
                (
                    "room",
                    models.CharField(
                        default=notifications.bridge.models.bridge.new_room, max_length=40
                    ),
                ),
                ("account_sid", models.CharField(blank=True, max_length=64)),
                ("room_sid", models.CharField(blank=True, max_length=64)),
                ("room_open", models.BooleanField(db_index=True, default=True)),
                ("look_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("cue_at", models.DateTimeField(null=True)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("state_since", models.DateTimeField(default=django.utils.timezone.now)),
                ("starts_by", models.DateTimeField(null=True)),
                ("started_at", models.DateTimeField(null=True)),
                ("ends_by", models.DateTimeField()),
                ("ended_at", models.DateTimeField(null=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directory.group",
                    ),
                ),
                (
                    "recording",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="notifications.recording",
                    ),
                ),
                (
                    "supersedes",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="updates",
                        to="bridge.bridge",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BridgeEvent",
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
                    "bridge",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="events",
                        to="bridge.bridge",
                    ),
                ),
            ],
            options={
                "verbose_name": "event",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Leg",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=220)),
                ("is_official", models.BooleanField(default=False)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("calling", "Calling"),
                            ("joined", "Joined"),
                            ("ready", "Ready to record"),
                            ("listening", "Hearing it played back"),
                            ("missing", "Missing"),
                            ("done", "Done"),
                        ],
                        default="calling",
                        max_length=9,
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True, help_text="Why it is not on the line.", max_length=200
                    ),
                ),
                (
                    "heard",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("live", "Live"),
                            ("recording", "Recording"),
                            ("text", "The typed statement"),
                        ],
                        max_length=9,
                    ),
                ),
                ("from_start", models.BooleanField(default=False)),
                ("dial_at", models.DateTimeField(null=True)),
                ("dials", models.PositiveSmallIntegerField(default=0)),
                ("call_id", models.CharField(blank=True, max_length=64)),
                ("account_sid", models.CharField(blank=True, max_length=64)),
                ("label", models.CharField(blank=True, max_length=64)),
                (
                    "seat",
                    models.CharField(
                        blank=True,
                        choices=[("offered", "Offered"), ("taken", "Taken"), ("left", "Left")],
                        max_length=7,
                    ),
                ),
                ("joined_at", models.DateTimeField(null=True)),
                ("ready_at", models.DateTimeField(null=True)),
                (
                    "bridge",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="legs",
                        to="bridge.bridge",
                    ),
                ),
                (
                    "contact",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directory.contact",
                    ),
                ),
                (
                    "dial",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="notifications.notification",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Airing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("aired", models.BooleanField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "leg",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="airings",
                        to="bridge.leg",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Network",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(blank=True, editable=False, max_length=200)),
                ("secret_set_at", models.DateTimeField(editable=False, null=True)),
                ("secret_is_demo", models.BooleanField(default=False, editable=False)),
                ("slug", models.SlugField(help_text="Stations with this network are on it.")),
                (
                    "name",
                    models.CharField(
                        help_text="Spoken at the start of every call.", max_length=120
                    ),
                ),
                (
                    "script",
                    models.TextField(
                        help_text="Sent to the stations, with {authority}, {official} and {agency} filled in.",
                        max_length=800,
                        validators=[notifications.bridge.models.network.validate_script],
                        verbose_name="announcer's script",
                    ),
                ),
                (
                    "start_within",
                    models.PositiveSmallIntegerField(
                        default=120,
                        help_text="Seconds after which the typed statement is read if nobody has started.",
                        validators=[
                            django.core.validators.MinValueValidator(5),
                            django.core.validators.MaxValueValidator(900),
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
                    "members",
                    models.ForeignKey(
                        blank=True,
                        help_text="Also on it.",
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directory.group",
                    ),
                ),
                (
                    "officials",
                    models.ForeignKey(
                        help_text="May activate it.",
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="directory.group",
                    ),
                ),
                (
                    "wire_services",
                    models.ForeignKey(
                        blank=True,
                        help_text="Get the text of each live message.",
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directory.group",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.AddField(
            model_name="bridge",
            name="network",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="bridges",
                to="bridge.network",
            ),
        ),
        migrations.CreateModel(
            name="Pin",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(blank=True, editable=False, max_length=200)),
                ("secret_set_at", models.DateTimeField(editable=False, null=True)),
                ("secret_is_demo", models.BooleanField(default=False, editable=False)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "contact",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="directory.contact",
                    ),
                ),
            ],
            options={
                "verbose_name": "PIN",
            },
        ),
        migrations.CreateModel(
            name="Refusal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "caller",
                    models.CharField(help_text="The user, or the calling number.", max_length=200),
                ),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("code_word", "Wrong code word"),
                            ("pin", "Wrong PIN"),
                            ("not_designated", "Not a designated official"),
                            ("too_many", "Too many wrong tries"),
                        ],
                        max_length=14,
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "official",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directory.contact",
                    ),
                ),
            ],
            options={
                "verbose_name": "refused activation",
            },
        ),
        migrations.CreateModel(
            name="Statement",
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
                ("text", models.TextField()),
                ("reference", models.CharField(blank=True, db_index=True, max_length=100)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires_at", models.DateTimeField()),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "network",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="statements",
                        to="bridge.network",
                    ),
                ),
                (
                    "page",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="notifications.notification",
                    ),
                ),
            ],
            options={
                "verbose_name": "drafted statement",
            },
        ),
        migrations.AddField(
            model_name="bridge",
            name="statement",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="bridges",
                to="bridge.statement",
            ),
        ),
        migrations.AddConstraint(
            model_name="network",
            constraint=models.UniqueConstraint(fields=("agency", "slug"), name="one_network_slug"),
        ),
        migrations.AddIndex(
            model_name="refusal",
            index=models.Index(fields=["caller", "at"], name="bridge_refu_caller_9c6a31_idx"),
        ),
    ]
