from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from directory.models import AgencyRow, Channel, Contact, Group
from directory.oncall.models import Schedule
from notifications.models.notification import Notification

MAX_WITHIN = 86_400


class Policy(AgencyRow):
    slug = models.SlugField()
    name = models.CharField(max_length=200)
    need = models.CharField(max_length=3, choices=Notification.Need, default=Notification.Need.ONE)

    class Meta:
        ordering = ["name"]
        verbose_name = "escalation policy"
        verbose_name_plural = "escalation policies"
        constraints = [models.UniqueConstraint(fields=["agency", "slug"], name="one_policy_slug")]

    def __str__(self) -> str:
        return self.name


class PolicyStep(models.Model):
    """Whom to page, how, and how long to wait. With nobody named, it pages the silent again."""

    policy = models.ForeignKey(Policy, models.CASCADE, related_name="steps")
    position = models.PositiveSmallIntegerField("order", default=0)
    on_call = models.ManyToManyField(Schedule, blank=True, related_name="+")
    backup = models.ManyToManyField(Schedule, blank=True, related_name="+")
    groups = models.ManyToManyField(Group, blank=True, related_name="+")
    contacts = models.ManyToManyField(Contact, blank=True, related_name="+")
    sms = models.BooleanField("SMS", default=True)
    voice = models.BooleanField(default=False)
    email = models.BooleanField(default=False)
    within = models.PositiveIntegerField(
        default=300,
        validators=[MinValueValidator(1), MaxValueValidator(MAX_WITHIN)],
        help_text="Seconds to wait for an answer.",
    )

    class Meta:
        ordering = ["position", "id"]
        verbose_name = "step"

    def __str__(self) -> str:
        return f"Step {self.position}"

    def clean(self) -> None:
        if not self.channels:
            raise ValidationError("Choose at least one channel.")

    @property
    def channels(self) -> list[str]:
        return [channel for channel in Channel.values if getattr(self, channel)]

    def as_step(self) -> dict[str, Any]:
        """In the form of an inline step."""
        to = {
            "on_call": [schedule.slug for schedule in self.on_call.all()],
            "backup": [schedule.slug for schedule in self.backup.all()],
            "groups": [group.slug for group in self.groups.all()],
            "contacts": [contact.pk for contact in self.contacts.all()],
        }
        named = {key: values for key, values in to.items() if values}
        return {"to": named, "channels": self.channels, "within": self.within}

    def get_additional_data(self) -> dict[str, str]:
        return {"of": f"steps:{self.policy_id}"}
