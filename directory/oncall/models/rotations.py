from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from auditlog.registry import auditlog
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models, transaction

from directory.models import AgencyRow, Contact
from directory.oncall.models.schedules import Schedule, Tier, validate_year

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


def validate_weekdays(days: Any) -> None:
    if not isinstance(days, list) or any(day not in WEEKDAYS for day in days):
        raise ValidationError(f"Give a list of days from [{', '.join(WEEKDAYS)}].")


class Rotation(AgencyRow):
    """Members take turns, handing over by the agency's wall clock."""

    class Unit(models.TextChoices):
        HOURS = "hours"
        DAYS = "days"
        WEEKS = "weeks"
        MONTHS = "months"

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
        "handover time",
        null=True,
        blank=True,
        help_text="Local time. If empty, the start of the daily hours, or else the agency's.",
    )
    length = models.PositiveSmallIntegerField(
        "length of a turn", default=1, validators=[MinValueValidator(1), MaxValueValidator(366)]
    )
    unit = models.CharField(max_length=6, choices=Unit, default=Unit.WEEKS)
    weekdays = models.JSONField(
        "only on",
        default=list,
        blank=True,
        validators=[validate_weekdays],
        help_text="Leave empty for every day. A night belongs to the day on which it starts.",
    )
    from_time = models.TimeField(
        "each day from", null=True, blank=True, help_text="Leave empty for all day."
    )
    until_time = models.TimeField(
        "until", null=True, blank=True, help_text="An earlier time is on the next day."
    )

    def __str__(self) -> str:
        return f"{self.schedule}, {self.tier} rotation"

    def clean(self) -> None:
        if self.starts_on and self.ends_on and self.ends_on <= self.starts_on:
            raise ValidationError({"ends_on": "The end must be after the start."})
        if (self.from_time is None) != (self.until_time is None):
            missing = "from_time" if self.from_time is None else "until_time"
            raise ValidationError({missing: "Give both ends of the daily hours, or neither."})

    @property
    def days(self) -> list[int]:
        """The weekdays that it covers, with Monday as 0."""
        return [n for n, day in enumerate(WEEKDAYS) if day in (self.weekdays or WEEKDAYS)]

    @property
    def part_time(self) -> bool:
        return len(self.days) < len(WEEKDAYS) or self.from_time != self.until_time

    @property
    def turn(self) -> timedelta:
        """From one handover to the next, on average."""
        if self.unit == self.Unit.MONTHS:
            return timedelta(days=self.length * 365.2425 / 12)
        if self.unit == self.Unit.DAYS:
            return timedelta(weeks=self.length) / len(self.days)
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


for model in (Rotation, Member):
    auditlog.register(model)
