"""What was sent, and what the stations did with it."""

import uuid
from datetime import datetime, timedelta
from typing import Any

from auditlog.registry import auditlog
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from directory.models import AgencyRow
from directory.sites.models import Notifier, Station
from notifications.models import Mode, Notification, Recording
from warning.procedures.models import Duty

DRILL, MONTHLY, WEEKLY = "DMO", "RMT", "RWT"
TAG = "eas:"


def _notification() -> Any:
    return models.ForeignKey(Notification, models.SET_NULL, null=True, blank=True, related_name="+")


class Message(AgencyRow):
    """One activation. It changes only under its lock, which comes before any notification's."""

    class State(models.TextChoices):
        AWAITING_APPROVAL = "awaiting_approval"
        DELIVERING = "delivering"
        AIRED = "aired"
        UNDELIVERED = "undelivered"
        REFUSED = "refused"
        REPLACED = "replaced"
        CANCELLED = "cancelled"
        EXPIRED = "expired"

    mode = models.CharField(max_length=5, choices=Mode)
    state = models.CharField(max_length=17, choices=State, db_index=True)
    notifier = models.ForeignKey(Notifier, models.RESTRICT)
    event = models.CharField(max_length=3)
    event_name = models.CharField(max_length=60)
    rehearses = models.CharField(max_length=3, blank=True, help_text="The event behind a drill.")
    # The event's CAP category, urgency, severity and certainty, as they stood.
    traits = models.JSONField(default=dict)
    must_carry = models.BooleanField(default=True)
    locations = models.JSONField(default=list)
    area = models.TextField()
    valid_minutes = models.PositiveSmallIntegerField()

    opening = models.TextField(blank=True)
    text = models.TextField(blank=True)
    closing = models.TextField(blank=True)
    wea_short = models.CharField("90-character WEA text", max_length=90, blank=True)
    wea_long = models.CharField("360-character WEA text", max_length=360, blank=True)
    recording = models.ForeignKey(Recording, models.RESTRICT, null=True, blank=True)
    # Words alone. Tones are made when they are asked for, and never stored.
    voice = models.FileField(upload_to="eas/", blank=True)
    voice_seconds = models.FloatField(default=0)
    audio_missing = models.TextField(blank=True)

    identifier = models.UUIDField(default=uuid.uuid4, unique=True)
    header = models.CharField(max_length=252, blank=True)
    cap_sender = models.CharField(max_length=300, blank=True)
    cap = models.TextField(blank=True)
    cap_cancel = models.TextField(blank=True)
    replaces = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, related_name="updates"
    )

    via = models.CharField(max_length=4, blank=True, help_text="The primary that is asked first.")
    problem = models.TextField(blank=True, help_text="Why it has not reached the air.")
    handled_by = models.CharField(max_length=300, blank=True)
    request = _notification()
    # The procedure's step that drafted it. An update is its writer's own, and has none.
    duty = models.ForeignKey(Duty, models.SET_NULL, null=True, blank=True, related_name="+")
    reference = models.CharField(max_length=100, blank=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    approved_by = models.CharField(max_length=300, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    issued_at = models.DateTimeField(null=True, blank=True)
    expires_at = models.DateTimeField(db_index=True)
    aired_at = models.DateTimeField(null=True, blank=True)
    cancelled_at = models.DateTimeField(null=True, blank=True)
    relay_minutes = models.PositiveSmallIntegerField()
    relay_due_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "EAS message"

    def __str__(self) -> str:
        return f"EAS message {self.pk} ({self.event})"

    @property
    def script(self) -> str:
        """All that is spoken."""
        parts = () if self.event == WEEKLY else (self.opening, self.text, self.closing)
        return " ".join(filter(None, parts))

    @property
    def tag(self) -> str:
        """The `reference` of each notification that it causes."""
        return f"{TAG}{self.pk}"

    @property
    def is_test(self) -> bool:
        return self.event in (DRILL, MONTHLY, WEEKLY)

    @property
    def stands(self) -> bool:
        """It has been issued, and has been neither withdrawn nor outlived."""
        return self.state in STANDING and timezone.now() < self.expires_at

    @property
    def dated_at(self) -> datetime:
        """The time in its header and its CAP, which may be a little after it was issued."""
        return self.expires_at - timedelta(minutes=self.valid_minutes)

    @property
    def is_stale(self) -> bool:
        """Too late to approve: its own time has run out, or that of the warning behind it."""
        ends = [self.expires_at, self.duty and self.duty.run.expires_at]
        return any(end and end <= timezone.now() for end in ends)

    def begin_validity(self, at: datetime) -> None:
        self.expires_at = at + timedelta(minutes=self.valid_minutes)

    def lock(self) -> None:
        self.refresh_from_db(from_queryset=Message.objects.select_for_update(no_key=True))

    def record(self, text: str, actor: Any = "") -> None:
        self.entries.create(text=text, actor=str(actor or ""))


STANDING = (Message.State.DELIVERING, Message.State.AIRED, Message.State.UNDELIVERED)


class Entry(models.Model):
    """A line of a message's timeline."""

    message = models.ForeignKey(Message, models.CASCADE, related_name="entries")
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()
    actor = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "timeline"

    def __str__(self) -> str:
        return f"Entry {self.pk}"


class Relay(models.Model):
    """One station's part in one message."""

    message = models.ForeignKey(Message, models.CASCADE, related_name="relays")
    station = models.ForeignKey(Station, models.SET_NULL, null=True, related_name="relays")
    name = models.CharField(max_length=200)
    primary = models.BooleanField(default=False)
    # A local primary has had its turn to originate.
    asked = models.BooleanField(default=False)
    page = _notification()
    line_call = _notification()
    # Set while a local primary is being waited for.
    confirm_by = models.DateTimeField(null=True, blank=True)
    failure = models.TextField(blank=True)
    aired_at = models.DateTimeField(null=True, blank=True)
    declined = models.BooleanField(default=False)
    reported_by = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["message", "station"], name="one_relay")]

    def __str__(self) -> str:
        return self.name

    @property
    def status(self) -> str:
        message, due = self.message, self.message.relay_due_at
        if self.aired_at:
            return "aired_late" if due and self.aired_at > due else "aired"
        if self.declined:
            return "declined"
        if message.state in (Message.State.CANCELLED, Message.State.REPLACED):
            return "withdrawn"
        if not message.must_carry and not self.asked:
            return "optional"
        return "late" if due and timezone.now() > due else "waiting"


class StationTest(AgencyRow):
    """A test that a station ran or received on its own equipment."""

    station = models.ForeignKey(Station, models.RESTRICT, related_name="eas_tests")
    event = models.CharField(
        max_length=3,
        choices=[(WEEKLY, "Weekly"), (MONTHLY, "Monthly"), (DRILL, "Closed circuit")],
    )
    at = models.DateTimeField()
    received = models.BooleanField(default=False, help_text="It was heard, not transmitted.")
    notes = models.CharField(max_length=500, blank=True)
    recorded_by = models.CharField(max_length=300, blank=True, editable=False)

    def __str__(self) -> str:
        return f"{self.event} at {self.station}"

    def clean(self) -> None:
        if self.at and self.at > timezone.now():
            raise ValidationError({"at": "Record a test once it has run."})


auditlog.register(StationTest)
