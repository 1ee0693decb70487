import secrets
from datetime import time
from typing import Any

from auditlog.registry import auditlog
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, URLValidator
from django.db import models
from django.utils import timezone

from directory.models import AgencyRow
from directory.models.contacts import LATITUDE, LONGITUDE
from notifications.models import Mode


class Siren(AgencyRow):
    number = models.PositiveSmallIntegerField()
    location = models.CharField(max_length=200)
    elevation = models.SmallIntegerField(null=True, blank=True, help_text="Feet above sea level.")
    latitude = models.FloatField(validators=LATITUDE)
    longitude = models.FloatField(validators=LONGITUDE)
    published_position = models.CharField(
        max_length=100, blank=True, help_text="The position as the plan prints it."
    )

    alarm = models.CharField(max_length=200, blank=True, editable=False)
    # What the controller has reported, until the site has been polled by itself.
    reported = models.CharField(max_length=200, blank=True, editable=False)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["agency", "number"], name="one_siren")]

    def __str__(self) -> str:
        return f"Siren {self.number} ({self.location})"


def new_secret() -> str:
    return secrets.token_hex(20)


class SirenSystem(AgencyRow):
    """How an agency's sirens are sounded. Without one, they are sounded by hand."""

    slug = models.SlugField(default="main")
    controller_url = models.CharField(
        max_length=300,
        blank=True,
        validators=[URLValidator(["http", "https"])],
        help_text="Empty for manual mode, in which the dispatcher presses the vendor's button.",
    )
    secret = models.CharField(max_length=100, default=new_secret, help_text="Signs each command.")
    seconds = models.PositiveSmallIntegerField(default=180, help_text="How long they sound.")
    signals = models.PositiveSmallIntegerField(default=1, help_text="Times the signal is sent.")
    polls_per_day = models.PositiveSmallIntegerField(default=2, validators=[MaxValueValidator(96)])
    directed_by = models.CharField(
        max_length=100,
        blank=True,
        help_text="If set, an emergency signal needs this office's direction and a media release.",
    )
    polled_at = models.DateTimeField(null=True, editable=False)
    fault = models.CharField(max_length=200, blank=True, editable=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency"], name="one_siren_system")]

    def __str__(self) -> str:
        return "Siren system"


def validate_months(months: Any) -> None:
    if not isinstance(months, list) or not all(month in range(1, 13) for month in months):
        raise ValidationError("Give a list of months, like [1, 7].")


class ScheduledTest(AgencyRow):
    """When a test falls due. The `siren-test` procedures say what then happens."""

    slug = models.SlugField()
    name = models.CharField(max_length=200)
    weekday = models.PositiveSmallIntegerField(
        default=3, validators=[MinValueValidator(1), MaxValueValidator(7)], help_text="Monday is 1."
    )
    week = models.PositiveSmallIntegerField(
        default=0, validators=[MaxValueValidator(4)], help_text="Of the month; 0 for every week."
    )
    months = models.JSONField(default=list, blank=True, validators=[validate_months])
    at = models.TimeField(default=time(12))
    postpone = models.BooleanField(default=False, help_text="In bad weather, to the next fair day.")
    last_day = models.DateField(null=True, editable=False)
    owed = models.BooleanField(default=False, editable=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency", "slug"], name="one_siren_test")]

    def __str__(self) -> str:
        return self.name


class Activation(AgencyRow):
    """One cycle of the sirens. It is committed before the controller hears of it."""

    class Signal(models.TextChoices):
        WARNING = "warning"
        EMERGENCY = "emergency"
        TEST = "test"
        QUIET = "quiet", "Quiet test"
        CANCEL = "cancel"

    class State(models.TextChoices):
        DUE = "due"
        MANUAL = "manual", "Waiting for the dispatcher to press the button"
        SOUNDED = "sounded"
        WITHDRAWN = "withdrawn"

    mode = models.CharField(max_length=5, choices=Mode)
    signal = models.CharField(max_length=9, choices=Signal)
    sites = models.JSONField(default=list, blank=True, help_text="Numbers. None means all.")
    reason = models.CharField(max_length=300)
    reference = models.CharField(max_length=100, blank=True)
    noted_in = models.CharField(
        max_length=100, blank=True, help_text="The incident for which a person ordered it."
    )
    # Seconds from this cycle's start to each later one's. The last repeats.
    repeat = models.JSONField(default=list, blank=True)
    cycle = models.PositiveSmallIntegerField(default=1)
    command_id = models.CharField(max_length=40, default=new_secret)
    state = models.CharField(max_length=9, choices=State, default=State.DUE, db_index=True)
    tries = models.PositiveSmallIntegerField(default=0)
    failure_told = models.BooleanField(default=False)
    results = models.JSONField(default=dict, blank=True)
    due_at = models.DateTimeField(default=timezone.now)
    sounded_at = models.DateTimeField(null=True)
    heard_by = models.CharField("confirmed in the field by", max_length=200, blank=True)
    # When the repeats stop, for a cause with no end of its own.
    repeat_until = models.DateTimeField(null=True, blank=True)
    # After a failure, how its cause stood when those who stand in last heard. Empty once over.
    news_told = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.get_signal_display()} signal, {self.where}"

    @property
    def where(self) -> str:
        return f"sites {', '.join(map(str, self.sites))}" if self.sites else "all sites"

    @property
    def failure_reference(self) -> str:
        return f"siren-failure:{self.pk}"


auditlog.register(Siren, exclude_fields=["alarm", "reported"])
auditlog.register(SirenSystem, exclude_fields=["secret", "polled_at", "fault"])
auditlog.register(ScheduledTest, exclude_fields=["last_day", "owed"])
