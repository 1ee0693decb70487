from typing import Any

from auditlog.registry import auditlog
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from directory.models import AgencyRow
from directory.sites.models import Facility
from notifications.mail.inbound import address_of, new_key
from notifications.models import Mode
from warning.cad.parsing import FIELDS, slots
from warning.procedures.models import Situation

MAILBOX = "cad"


class Incident(AgencyRow):
    class Request(models.TextChoices):
        RESPOND = "respond", "Another agency asks us to respond"
        NOTIFY = "notify", "Another agency asks only that we be told"

    mode = models.CharField(max_length=5, choices=Mode)
    number = models.CharField(max_length=60, blank=True, help_text="A repeated one is an update.")
    nature = models.CharField(max_length=200, blank=True)
    situation = models.ForeignKey(Situation, models.SET_NULL, null=True, blank=True)
    request = models.CharField(max_length=7, choices=Request, blank=True)
    address = models.CharField(max_length=300, blank=True)
    city = models.CharField(max_length=100, blank=True)
    text = models.TextField(blank=True)
    facts = models.JSONField(default=dict, blank=True, help_text="Answers to its questions.")
    facility = models.ForeignKey(Facility, models.SET_NULL, null=True, editable=False)
    unread = models.BooleanField("could not be parsed", default=False, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False, db_index=True)
    closed_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        indexes = [models.Index(fields=["agency", "number"])]

    def __str__(self) -> str:
        what = self.situation.name if self.situation else self.nature or "Incident"
        where = ", ".join(filter(None, [self.address, self.city]))
        return f"{what} at {where}" if where else what

    @property
    def reference(self) -> str:
        return f"incident:{self.pk}"


def validate_pattern(pattern: str) -> None:
    names = slots(pattern)
    if set(names) - {*FIELDS, ""} or not {"nature", "address"} <= set(names):
        raise ValidationError(f"Use {{nature}}, {{address}}, any of {', '.join(FIELDS)}, and {{}}.")


def validate_labels(labels: Any) -> None:
    if not isinstance(labels, dict) or not all(
        name in (*FIELDS, "")
        and isinstance(found, list)
        and all(isinstance(label, str) and label.strip(": ") for label in found)
        for name, found in labels.items()
    ):
        raise ValidationError(
            f'Give labels for {", ".join(FIELDS)}, like {{"nature": ["Problem"]}}.'
        )


class Source(AgencyRow):
    """A CAD system that sends us email."""

    name = models.CharField(max_length=100)
    mode = models.CharField(max_length=5, choices=Mode, help_text="Drill for a training system.")
    pattern = models.TextField(
        blank=True,
        max_length=1000,
        validators=[validate_pattern],
        help_text="For fields in a fixed order, like {nature};{address};{};{text}. {} skips one.",
    )
    labels = models.JSONField(
        default=dict,
        blank=True,
        validators=[validate_labels],
        help_text='Labels beyond the usual ones, like {"nature": ["Problem"]}.',
    )
    key = models.CharField(max_length=64, unique=True, default=new_key, editable=False)

    class Meta:
        verbose_name = "CAD source"

    def __str__(self) -> str:
        return self.name

    @property
    def address(self) -> str:
        return address_of(MAILBOX, self.key)


auditlog.register(Source, exclude_fields=["key"])
