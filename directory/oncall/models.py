import secrets
from collections.abc import Iterable
from datetime import UTC, date, timedelta
from typing import Any
from urllib.parse import urlsplit

from auditlog.context import disable_auditlog
from auditlog.registry import auditlog
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models, transaction
from django.db.models import Q
from django.urls import reverse

from directory.models import AgencyRow, Contact

# Far enough from the ends of Python's calendar that no arithmetic on a time overflows.
YEARS = range(1970, 2200)


def validate_year(when: date) -> None:
    if when.year not in YEARS:
        raise ValidationError(f"Use a year from {YEARS[0]} to {YEARS[-1]}.")


class Tier(models.TextChoices):
    PRIMARY = "primary"
    BACKUP = "backup"


class Schedule(AgencyRow):
    slug = models.SlugField(max_length=100)
    name = models.CharField(max_length=200)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["agency", "slug"], name="one_schedule_slug")]

    def __str__(self) -> str:
        return self.name


class Duty(AgencyRow):
    """One person on call from `start` until, but not at, `end`."""

    schedule = models.ForeignKey(Schedule, models.CASCADE, related_name="%(class)ss")
    contact = models.ForeignKey(Contact, models.CASCADE, related_name="%(class)ss")
    tier = models.CharField(max_length=7, choices=Tier, default=Tier.PRIMARY)
    start = models.DateTimeField(validators=[validate_year])
    end = models.DateTimeField(validators=[validate_year])
    note = models.CharField(max_length=200, blank=True)

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["schedule", "end"])]

    def __str__(self) -> str:
        return f"{self.contact} from {self.start.astimezone(self.agency.zone):%Y-%m-%d %H:%M}"

    def clean(self) -> None:
        if self.start and self.end and self.end.astimezone(UTC) <= self.start.astimezone(UTC):
            raise ValidationError({"end": "The end must be after the start."})


class Shift(Duty):
    calendar = models.ForeignKey(
        "Calendar", models.CASCADE, null=True, editable=False, related_name="shifts"
    )


class Override(Duty):
    """Wins over shifts, rotations and older overrides."""

    replaces = models.ForeignKey(
        Contact,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="+",
        help_text="Leave empty to replace everyone in this tier.",
    )


class Rotation(AgencyRow):
    """Members take turns, handing over by the agency's wall clock."""

    class Unit(models.TextChoices):
        HOURS = "hours"
        DAYS = "days"
        WEEKS = "weeks"

    schedule = models.ForeignKey(Schedule, models.CASCADE, related_name="rotations")
    tier = models.CharField(max_length=7, choices=Tier, default=Tier.PRIMARY)
    starts_on = models.DateField(validators=[validate_year], help_text="The first turn's day.")
    ends_on = models.DateField(
        null=True,
        blank=True,
        validators=[validate_year],
        help_text="It stops at the handover time of this day. Leave empty to go on forever.",
    )
    handover_time = models.TimeField(
        "handover time", null=True, blank=True, help_text="Local time. If empty, the agency's."
    )
    length = models.PositiveSmallIntegerField(
        "length of a turn", default=1, validators=[MinValueValidator(1), MaxValueValidator(366)]
    )
    unit = models.CharField(max_length=5, choices=Unit, default=Unit.WEEKS)

    def __str__(self) -> str:
        return f"{self.schedule}, {self.tier} rotation"

    def clean(self) -> None:
        if self.starts_on and self.ends_on and self.ends_on <= self.starts_on:
            raise ValidationError({"ends_on": "The end must be after the start."})

    @property
    def turn(self) -> timedelta:
        return timedelta(**{self.unit: self.length})

    @transaction.atomic
    def set_members(self, contacts: Iterable[Contact | None]) -> None:
        wanted = list(contacts)
        if wanted != [member.contact for member in self.members.all()]:
            self.members.all().delete()
            for position, contact in enumerate(wanted, 1):
                self.members.create(contact=contact, position=position)


class Member(models.Model):
    rotation = models.ForeignKey(Rotation, models.CASCADE, related_name="members")
    # Deleting someone leaves their turn open, so that nobody else's week moves.
    contact = models.ForeignKey(Contact, models.SET_NULL, null=True, blank=True, related_name="+")
    position = models.PositiveSmallIntegerField("order", default=0, help_text="Lowest first.")

    class Meta:
        ordering = ["position", "id"]

    def __str__(self) -> str:
        return str(self.contact or "Open turn")

    def get_additional_data(self) -> dict[str, str]:
        return {"of": f"members:{self.rotation_id}"}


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
        with disable_auditlog():
            self.shifts.all().delete()
        return super().delete(*args, **kwargs)

    @property
    def host(self) -> str:
        """All that is shown of the address, whose path is a secret."""
        return urlsplit(self.url).hostname or ""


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


for model in (Schedule, Shift, Override, Rotation, Member):
    auditlog.register(model)
# Not the address: every viewer can read the history.
auditlog.register(Calendar, include_fields=["schedule", "name", "tier", "error"])
auditlog.register(Feed, exclude_fields=["secret"])
