from auditlog.registry import auditlog
from django.conf import settings
from django.db import models
from django.utils import timezone

from directory.models import AgencyRow
from warning.weather.alerts.standards import standard_name


class WeatherEvent(AgencyRow):
    """One watch or warning, across all the messages that tell of it."""

    key = models.CharField(max_length=220, db_index=True)
    name = models.CharField(max_length=200)
    level = models.CharField(max_length=10)
    threat = models.CharField(max_length=20, blank=True)
    summary = models.TextField(blank=True)
    instruction = models.TextField(blank=True)
    description = models.TextField(blank=True, default="")
    spanish = models.TextField(blank=True, default="")
    # For each county or zone: [when its latest message was sent, when it ends].
    zones = models.JSONField(default=dict)
    # For each forecast zone, the codes of those of our counties that it may lie in.
    zone_counties = models.JSONField(default=dict, blank=True)
    # Of its name, words and end. Without VTEC, nothing else tells a reissue from a new event.
    fingerprint = models.CharField(max_length=64, blank=True, default="")
    # Without VTEC, the alerts that it is made of: each one's messages, area and end.
    parts = models.JSONField(default=list, blank=True)
    area = models.JSONField(null=True, blank=True)
    # Where it has acted, and still stands.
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

    @property
    def link(self) -> str:
        """Short, since it is sent in texts."""
        return f"{settings.PUBLIC_URL}/w/{self.pk or 0}"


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


class ProtectiveAction(AgencyRow):
    """An agency's own words for what to do about an event, in place of the standard ones."""

    event = models.CharField(max_length=200, help_text="As the NWS names it: Tornado Warning.")
    action = models.TextField(
        max_length=200, help_text="Its first sentence opens the message, so keep that short."
    )
    action_es = models.TextField("action in Spanish", max_length=200, blank=True)

    class Meta:
        ordering = ["event"]
        constraints = [models.UniqueConstraint(fields=["agency", "event"], name="one_action")]

    def __str__(self) -> str:
        return self.event

    def clean(self) -> None:
        self.event = standard_name(self.event)


auditlog.register(ProtectiveAction)
