from django.db import models
from django.utils import timezone

from directory.models import AgencyRow
from notifications.models import Recording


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
