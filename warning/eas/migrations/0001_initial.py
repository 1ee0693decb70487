import uuid

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import warning.eas.models.plan


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directory", "0001_initial"),
        ("notifications", "0001_initial"),
        ("procedures", "0001_initial"),
        ("sites", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Line",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        help_text="Answered by equipment alone. It will be played real EAS tones.",
                        max_length=40,
                    ),
                ),
                (
                    "digits",
                    models.CharField(
                        blank=True,
                        help_text="Keyed once it answers, if the equipment wants an access code.",
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9#*wW]+\\Z", "Use digits, # and *; w is a short pause."
                            )
                        ],
                    ),
                ),
                ("invented", models.BooleanField(default=False, editable=False)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "station",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="eas_line",
                        to="sites.station",
                    ),
                ),
            ],
            options={
                "verbose_name": "EAS line",
            },
        ),
        migrations.CreateModel(
            name="Message",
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
                            ("awaiting_approval", "Awaiting Approval"),
                            ("delivering", "Delivering"),
                            ("aired", "Aired"),
                            ("undelivered", "Undelivered"),
                            ("refused", "Refused"),
                            ("replaced", "Replaced"),
                            ("cancelled", "Cancelled"),
                            ("expired", "Expired"),
                        ],
                        db_index=True,
                        max_length=17,
                    ),
                ),
                ("event", models.CharField(max_length=3)),
                ("event_name", models.CharField(max_length=60)),
                (
                    "rehearses",
                    models.CharField(
                        blank=True, help_text="The event behind a drill.", max_length=3
                    ),
                ),
                ("traits", models.JSONField(default=dict)),
                ("must_carry", models.BooleanField(default=True)),
                ("locations", models.JSONField(default=list)),
                ("area", models.TextField()),
                ("valid_minutes", models.PositiveSmallIntegerField()),
                ("opening", models.TextField(blank=True)),
                ("text", models.TextField(blank=True)),
                ("closing", models.TextField(blank=True)),
                (
                    "wea_short",
                    models.CharField(
                        blank=True, max_length=90, verbose_name="90-character WEA text"
                    ),
                ),
                (
                    "wea_long",
                    models.CharField(
                        blank=True, max_length=360, verbose_name="360-character WEA text"
                    ),
                ),
                ("voice", models.FileField(blank=True, upload_to="eas/")),
                ("voice_seconds", models.FloatField(default=0)),
                ("audio_missing", models.TextField(blank=True)),
                ("identifier", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("header", models.CharField(blank=True, max_length=252)),
                ("cap_sender", models.CharField(blank=True, max_length=300)),
                ("cap", models.TextField(blank=True)),
                ("cap_cancel", models.TextField(blank=True)),
                (
                    "via",
                    models.CharField(
                        blank=True, help_text="The primary that is asked first.", max_length=4
                    ),
                ),
                (
                    "problem",
                    models.TextField(blank=True, help_text="Why it has not reached the air."),
                ),
                ("handled_by", models.CharField(blank=True, max_length=300)),
                ("reference", models.CharField(blank=True, max_length=100)),
                ("approved_by", models.CharField(blank=True, max_length=300)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("issued_at", models.DateTimeField(blank=True, null=True)),
                ("expires_at", models.DateTimeField(db_index=True)),
                ("aired_at", models.DateTimeField(blank=True, null=True)),
                ("cancelled_at", models.DateTimeField(blank=True, null=True)),
                ("relay_minutes", models.PositiveSmallIntegerField()),
                ("relay_due_at", models.DateTimeField(blank=True, null=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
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
                    "duty",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="procedures.duty",
                    ),
                ),
                (
                    "notifier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT, to="sites.notifier"
                    ),
                ),
                (
                    "recording",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        to="notifications.recording",
                    ),
                ),
                (
                    "replaces",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="updates",
                        to="eas.message",
                    ),
                ),
                (
                    "request",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="notifications.notification",
                    ),
                ),
            ],
            options={
                "verbose_name": "EAS message",
            },
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("text", models.TextField()),
                ("actor", models.CharField(blank=True, max_length=300)),
                (
                    "message",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="entries",
                        to="eas.message",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "timeline",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="StationTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "event",
                    models.CharField(
                        choices=[("RWT", "Weekly"), ("RMT", "Monthly"), ("DMO", "Closed circuit")],
                        max_length=3,
                    ),
                ),
                ("at", models.DateTimeField()),
                (
                    "received",
                    models.BooleanField(default=False, help_text="It was heard, not transmitted."),
                ),
                ("notes", models.CharField(blank=True, max_length=500)),
                ("recorded_by", models.CharField(blank=True, editable=False, max_length=300)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="eas_tests",
                        to="sites.station",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="AreaPlan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("network", models.SlugField(help_text="The stations of this network take part.")),
                (
                    "area_name",
                    models.CharField(help_text="As the test script says it.", max_length=100),
                ),
                ("state_name", models.CharField(max_length=50)),
                ("opening", models.CharField(help_text="Begins every message.", max_length=200)),
                ("closing", models.CharField(help_text="Ends every message.", max_length=200)),
                (
                    "test_opening",
                    models.TextField(
                        help_text="The monthly test's script. It may use {kind}, {system}, {origin} and {place}.",
                        max_length=1000,
                        validators=[warning.eas.models.plan.validate_test_script],
                    ),
                ),
                (
                    "test_closing",
                    models.CharField(
                        max_length=200, validators=[warning.eas.models.plan.validate_test_script]
                    ),
                ),
                (
                    "confirm_seconds",
                    models.PositiveSmallIntegerField(
                        default=240,
                        help_text="How long a local primary has to confirm before the other is asked.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(900),
                        ],
                    ),
                ),
                (
                    "relay_minutes",
                    models.PositiveSmallIntegerField(
                        default=15, validators=[django.core.validators.MinValueValidator(1)]
                    ),
                ),
                (
                    "test_relay_minutes",
                    models.PositiveSmallIntegerField(
                        default=60, validators=[django.core.validators.MinValueValidator(1)]
                    ),
                ),
                (
                    "cap_sender",
                    models.CharField(
                        blank=True,
                        help_text="If empty, the agency's slug at this server's name.",
                        max_length=100,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[\\w.@+-]+\\Z", "Use a name like eas@example.org."
                            )
                        ],
                        verbose_name="CAP sender",
                    ),
                ),
                (
                    "kept_since",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "test_rotation",
                    models.ManyToManyField(
                        blank=True,
                        help_text="They take the counties' monthly tests in turn, by name.",
                        to="sites.notifier",
                    ),
                ),
            ],
            options={
                "verbose_name": "EAS plan",
                "constraints": [models.UniqueConstraint(fields=("agency",), name="one_eas_plan")],
            },
        ),
        migrations.CreateModel(
            name="EventCode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{3}\\Z", "Use three capitals, like HMW."
                            )
                        ],
                    ),
                ),
                ("name", models.CharField(max_length=60)),
                (
                    "warning",
                    models.BooleanField(
                        default=True,
                        help_text="Stations must carry it. Otherwise it is optional, and not chased.",
                    ),
                ),
                (
                    "category",
                    models.CharField(
                        choices=[
                            ("Geo", "Geo"),
                            ("Met", "Met"),
                            ("Safety", "Safety"),
                            ("Security", "Security"),
                            ("Rescue", "Rescue"),
                            ("Fire", "Fire"),
                            ("Health", "Health"),
                            ("Env", "Env"),
                            ("Transport", "Transport"),
                            ("Infra", "Infra"),
                            ("CBRNE", "CBRNE"),
                            ("Other", "Other"),
                        ],
                        default="Safety",
                        max_length=9,
                    ),
                ),
                (
                    "urgency",
                    models.CharField(
                        choices=[
                            ("Immediate", "Immediate"),
                            ("Expected", "Expected"),
                            ("Future", "Future"),
                            ("Unknown", "Unknown"),
                        ],
                        default="Immediate",
                        max_length=9,
                    ),
                ),
                (
                    "severity",
                    models.CharField(
                        choices=[
                            ("Extreme", "Extreme"),
                            ("Severe", "Severe"),
                            ("Moderate", "Moderate"),
                            ("Minor", "Minor"),
                            ("Unknown", "Unknown"),
                        ],
                        default="Severe",
                        max_length=8,
                    ),
                ),
                (
                    "certainty",
                    models.CharField(
                        choices=[
                            ("Observed", "Observed"),
                            ("Likely", "Likely"),
                            ("Possible", "Possible"),
                            ("Unknown", "Unknown"),
                        ],
                        default="Likely",
                        max_length=8,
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
                "ordering": ["code"],
                "constraints": [
                    models.UniqueConstraint(fields=("agency", "code"), name="one_event_code")
                ],
            },
        ),
        migrations.CreateModel(
            name="Relay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("primary", models.BooleanField(default=False)),
                ("asked", models.BooleanField(default=False)),
                ("confirm_by", models.DateTimeField(blank=True, null=True)),
                ("failure", models.TextField(blank=True)),
                ("aired_at", models.DateTimeField(blank=True, null=True)),
                ("declined", models.BooleanField(default=False)),
                ("reported_by", models.CharField(blank=True, max_length=300)),
                (
                    "line_call",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="notifications.notification",
                    ),
                ),
                (
                    "message",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="relays",
                        to="eas.message",
                    ),
                ),
                (
                    "page",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="notifications.notification",
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="relays",
                        to="sites.station",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("message", "station"), name="one_relay")
                ],
            },
        ),
        migrations.CreateModel(
            name="RotaMonth",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "month",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (1, "January"),
                            (2, "February"),
                            (3, "March"),
                            (4, "April"),
                            (5, "May"),
                            (6, "June"),
                            (7, "July"),
                            (8, "August"),
                            (9, "September"),
                            (10, "October"),
                            (11, "November"),
                            (12, "December"),
                        ]
                    ),
                ),
                (
                    "daytime",
                    models.BooleanField(
                        default=False,
                        help_text="From 8:30 AM to sunset. Otherwise from sunset to 8:30 AM.",
                    ),
                ),
                (
                    "station",
                    models.CharField(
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
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("county", "County EOC"),
                            ("station", "Station staff"),
                            ("either", "Station staff or county EOC"),
                            ("state", "State EOC"),
                        ],
                        max_length=7,
                    ),
                ),
                (
                    "at",
                    models.TimeField(
                        blank=True, help_text="The set time of a statewide test.", null=True
                    ),
                ),
                ("notes", models.CharField(blank=True, max_length=200)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="directory.agency"
                    ),
                ),
                (
                    "notifier",
                    models.ForeignKey(
                        blank=True,
                        help_text="Who originates it, if not the next county in turn.",
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to="sites.notifier",
                    ),
                ),
            ],
            options={
                "verbose_name": "monthly test",
                "ordering": ["month"],
                "constraints": [
                    models.UniqueConstraint(fields=("agency", "month"), name="one_rota_month")
                ],
            },
        ),
    ]
