from django.db import models
from django.utils import timezone

from directory.models import AgencyRow


class WeatherEvent(AgencyRow):
    """One watch or warning, across all the messages that tell of it."""

    key = models.CharField(max_length=220, db_index=True)
    name = models.CharField(max_length=200)
    level = models.CharField(max_length=10)
    threat = models.CharField(max_length=20, blank=True)
    summary = models.TextField(blank=True)
    instruction = models.TextField(blank=True)
    # For each of our county and zone codes: [when its latest message was sent, when it ends].
    zones = models.JSONField(default=dict)
    area = models.JSONField(null=True, blank=True)
    # Everywhere that it has covered since it last acted in full.
    covered = models.JSONField(null=True, blank=True)
    round = models.PositiveSmallIntegerField(default=0)
    # The weather-radio header that told of it, and whether any other source has.
    header = models.CharField(max_length=200, blank=True)
    only_by_header = models.BooleanField(default=False)
    issued_at = models.DateTimeField()
    ends_at = models.DateTimeField(db_index=True)
    cancelled = models.BooleanField(default=False)

    class Meta:
        verbose_name = "watch or warning"
        verbose_name_plural = "watches and warnings"

    def __str__(self) -> str:
        return self.name

    @property
    def reference(self) -> str:
        return f"weather:{self.pk}"


class AlertRecord(AgencyRow):
    """A message that we received, and what we made of it."""

    identifier = models.CharField(max_length=200, db_index=True)
    name = models.CharField(max_length=200, blank=True)
    source = models.CharField(max_length=200)
    sent_at = models.DateTimeField()
    received_at = models.DateTimeField(default=timezone.now)
    acted = models.BooleanField()
    why = models.TextField()
    event = models.ForeignKey(WeatherEvent, models.SET_NULL, null=True, related_name="messages")

    class Meta:
        verbose_name = "alert received"
        verbose_name_plural = "alerts received"

    def __str__(self) -> str:
        return self.name or self.identifier
