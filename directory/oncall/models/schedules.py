from datetime import UTC, date

from auditlog.registry import auditlog
from django.core.exceptions import ValidationError
from django.db import models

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
        help_text="The stand-in takes only the time that this person would have had. "
        "Leave empty to replace everyone in this tier, and to fill any gaps.",
    )


for model in (Schedule, Shift, Override):
    auditlog.register(model)
