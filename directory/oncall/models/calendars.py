import secrets
from typing import Any
from urllib.parse import urlsplit

from auditlog.registry import auditlog
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import connection, models, transaction
from django.db.models import Q
from django.urls import reverse

from directory.models import AgencyRow, Contact
from directory.oncall.models.schedules import Schedule, Tier


class Calendar(AgencyRow):
    """An imported .ics file or, with an address, a subscription. Its events become shifts."""

    schedule = models.ForeignKey(Schedule, models.CASCADE, related_name="calendars")
    name = models.CharField(max_length=200)
    tier = models.CharField(
        max_length=7,
        choices=Tier,
        default=Tier.PRIMARY,
        help_text="For events whose title says neither “primary” nor “backup”.",
    )
    url = models.CharField("address", max_length=2000, blank=True)
    last_good_copy = models.TextField(editable=False, blank=True)
    checked_at = models.DateTimeField("last tried", null=True, editable=False)
    read_at = models.DateTimeField("last read", null=True, editable=False)
    error = models.TextField(editable=False, blank=True)
    warnings = models.JSONField(default=list, editable=False)
    unmatched = models.JSONField(default=list, editable=False)

    def __str__(self) -> str:
        return self.name

    @transaction.atomic
    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        # One line of history, not one for each of thousands of shifts.
        self.shifts.all()._raw_delete(connection.alias)
        return super().delete(*args, **kwargs)

    @property
    def host(self) -> str:
        """All that is shown of the address, whose path is a secret."""
        return urlsplit(self.url).hostname or ""


class Absence(AgencyRow):
    """A time for which a calendar plainly says that someone is away."""

    calendar = models.ForeignKey(Calendar, models.CASCADE, related_name="absences")
    contact = models.ForeignKey(Contact, models.CASCADE, related_name="+")
    start = models.DateTimeField()
    end = models.DateTimeField()
    note = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return self.note


class SettledTitle(AgencyRow):
    """What an admin says that a title means, in any of a schedule's calendars."""

    schedule = models.ForeignKey(Schedule, models.CASCADE, related_name="settled_titles")
    key = models.CharField(max_length=64)
    title = models.CharField(max_length=200, blank=True)
    # By contact id: a tier, "away", or "" for someone who is only mentioned.
    parts = models.JSONField(default=dict, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["schedule", "key"], name="one_meaning")]

    def __str__(self) -> str:
        return self.title


def new_secret() -> str:
    return secrets.token_urlsafe(32)


class Feed(AgencyRow):
    """A secret address at which calendar apps read one schedule, or one person's shifts."""

    schedule = models.OneToOneField(Schedule, models.CASCADE, null=True, blank=True)
    contact = models.OneToOneField(Contact, models.CASCADE, null=True, blank=True)
    secret = models.CharField(max_length=64, unique=True, default=new_secret, editable=False)
    issued_at = models.DateTimeField(auto_now=True)

    class Meta:
        verbose_name = "calendar feed"
        constraints = [
            models.CheckConstraint(
                condition=Q(schedule=None) ^ Q(contact=None), name="one_subject_of_a_feed"
            )
        ]

    def __str__(self) -> str:
        return f"On call: {self.schedule or self.contact}"

    def clean(self) -> None:
        if (self.schedule_id is None) == (self.contact_id is None):
            raise ValidationError("Give a schedule or a contact, but not both.")

    @property
    def url(self) -> str:
        return f"{settings.PUBLIC_URL}{reverse('on-call-feed', args=[self.secret])}"

    def reset(self) -> None:
        self.secret = new_secret()
        self.save()


auditlog.register(SettledTitle, exclude_fields=["key"])
# Not the address: every viewer can read the history.
auditlog.register(Calendar, include_fields=["schedule", "name", "tier", "error"])
auditlog.register(Feed, exclude_fields=["secret"])
