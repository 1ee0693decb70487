from auditlog.registry import auditlog
from django.conf import settings
from django.db import models
from django.utils import timezone

from directory.models import AgencyRow
from notifications.models import Notification, Recording

# The kind of reference that a dictation gives to its copies.
TAKE = "take"


class Copy(AgencyRow):
    """A recording that Twilio holds, on its way into our own storage."""

    account_sid = models.CharField(max_length=64)
    recording_sid = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=200, blank=True)
    reference = models.CharField(max_length=100, blank=True, db_index=True)
    whole_call = models.BooleanField(default=False)
    recording = models.ForeignKey(Recording, models.SET_NULL, null=True, related_name="+")
    tries = models.PositiveSmallIntegerField(default=0)
    # Empty once it is copied or given up.
    due_at = models.DateTimeField(null=True, default=timezone.now, db_index=True)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name_plural = "copies"

    def __str__(self) -> str:
        return self.recording_sid


class Dictation(AgencyRow):
    """A call on which a dispatcher records a message."""

    class State(models.TextChoices):
        CALLING = "calling"
        RECORDING = "recording"
        REVIEWING = "reviewing"
        KEPT = "kept"
        FAILED = "failed"

    name = models.CharField(max_length=200, blank=True)
    number = models.CharField(max_length=254)
    state = models.CharField(max_length=9, choices=State, default=State.CALLING)
    error = models.TextField(blank=True)
    call = models.OneToOneField(Notification, models.CASCADE, related_name="+")
    # Twilio's id for the latest take.
    take = models.CharField(max_length=64, blank=True)
    recording = models.ForeignKey(Recording, models.SET_NULL, null=True, related_name="+")
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Dictation {self.pk}"


auditlog.register(Recording, exclude_fields=["key", "file", "sendable"])
