"""Rows by which processes coordinate. They are in the database since Redis may be wiped."""

from datetime import UTC, datetime

from django.db import models
from django.utils import timezone

from directory.models import AgencyRow

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


class Pace(models.Model):
    """One sender's budget and health, shared by all workers."""

    key = models.CharField(max_length=100, primary_key=True)
    free_at = models.DateTimeField(default=LONG_AGO)
    # Each lane says here that it has sends of this rank waiting, so that the other yields.
    pages_waiting_until = models.DateTimeField(default=LONG_AGO)
    pages_waiting_rank = models.PositiveSmallIntegerField(default=0)
    callouts_waiting_until = models.DateTimeField(default=LONG_AGO)
    callouts_waiting_rank = models.PositiveSmallIntegerField(default=0)
    paused_until = models.DateTimeField(default=LONG_AGO)
    # Until then, any other route is used instead.
    avoided_until = models.DateTimeField(default=LONG_AGO)

    # Rounds of sending that have failed in a row, and why the last did.
    failures = models.PositiveIntegerField(default=0)
    error = models.CharField(max_length=30, blank=True)
    # That failure came by receipt, so the provider's accepting a send proves nothing.
    fails_late = models.BooleanField(default=False)
    # These go by when the deliveries were sent, since word of them comes in any order.
    failing_since = models.DateTimeField(default=LONG_AGO)
    failed_at = models.DateTimeField(default=LONG_AGO)
    recovered_at = models.DateTimeField(default=LONG_AGO)
    # What the regular check of its account last found, and how many times running.
    check_error = models.CharField(max_length=30, blank=True)
    check_failures = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.key


class Mark(models.Model):
    """A named moment: a heartbeat, a scheduled job's next run, how far a poll has read."""

    name = models.CharField(max_length=200, primary_key=True)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def put(cls, name: str, at: datetime | None = None) -> None:
        mark = Mark(name=name, at=at or timezone.now())
        Mark.objects.bulk_create(
            [mark], update_conflicts=True, unique_fields=["name"], update_fields=["at"]
        )

    @classmethod
    def read(cls, name: str) -> datetime | None:
        return cls.objects.filter(name=name).values_list("at", flat=True).first()


class PageCode(models.Model):
    """Codes are reserved across agencies, because they all share one phone number."""

    code = models.CharField(max_length=8, primary_key=True)
    free_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.code


class Trouble(AgencyRow):
    """A refusal by a provider that only the operator can fix."""

    code = models.CharField(max_length=30)
    message = models.TextField()
    last_at = models.DateTimeField()
    told_at = models.DateTimeField()

    class Meta:
        verbose_name = "provider trouble"
        constraints = [models.UniqueConstraint(fields=["agency", "code"], name="one_trouble")]

    def __str__(self) -> str:
        return self.message
