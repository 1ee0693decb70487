import re
from datetime import time
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator, RegexValidator
from django.db import models

validate_web_address = RegexValidator(
    r"^[Hh][Tt][Tt][Pp][Ss]?://", "Start the address with https://."
)


def validate_time_zone(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError(f"“{name}” is not a time zone. Use a name like America/New_York.")


def validate_same_codes(codes: Any) -> None:
    _validate_codes(codes, r"\d{6}", '["021117"]')


def validate_zone_codes(codes: Any) -> None:
    _validate_codes(codes, r"[A-Z]{2}[CZ]\d{3}", '["KYC117", "KYZ092"]')


def _validate_codes(codes: Any, pattern: str, example: str) -> None:
    if not isinstance(codes, list) or not all(
        isinstance(code, str) and re.fullmatch(pattern, code) for code in codes
    ):
        raise ValidationError(f"Give a list like {example}.")


class Agency(models.Model):
    class Unanswered(models.TextChoices):
        HOLD = "hold", "Keep waiting"
        OVERRIDE = "override", "The dispatcher may send it, giving a reason"
        SEND = "send", "Send it"

    slug = models.SlugField(unique=True)
    name = models.CharField(max_length=120, help_text="Spoken at the start of every call.")
    time_zone = models.CharField(max_length=64, validators=[validate_time_zone])
    handover_time = models.TimeField(default=time(0), help_text="When all-day shifts change hands.")
    same_codes = models.JSONField(
        "SAME county codes", default=list, blank=True, validators=[validate_same_codes]
    )
    zone_codes = models.JSONField(
        "NWS county and zone codes", default=list, blank=True, validators=[validate_zone_codes]
    )
    fallback_group = models.ForeignKey(
        "Group",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        help_text="Told when a page goes unanswered to the end, or a provider refuses us.",
    )
    approver_group = models.ForeignKey(
        "Group",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        help_text="Paged to approve a call-out. If empty, users with the approver role are.",
    )
    approve_multi_city = models.BooleanField(
        "call-outs to more than one city need approval", default=False
    )
    approve_above = models.PositiveIntegerField(
        "call-outs above this head count need approval", null=True, blank=True
    )
    approval_wait = models.PositiveIntegerField(
        default=300,
        validators=[MinValueValidator(2)],
        help_text="Seconds that approvers have to answer.",
    )
    when_unanswered = models.CharField(
        "when no approver answers", max_length=10, choices=Unanswered, default=Unanswered.OVERRIDE
    )
    numbered_levels = models.BooleanField(
        "evacuations go by Oregon's levels",
        default=False,
        help_text="Level 1, Be Ready; Level 2, Be Set; and Level 3, Go Now.",
    )
    support_phone = models.CharField(
        max_length=40, blank=True, help_text="Where residents get help with alerts. Not 911."
    )
    support_email = models.EmailField(blank=True)
    terms_url = models.URLField(
        "terms of service",
        max_length=500,
        blank=True,
        validators=[validate_web_address],
        help_text="The address of your own page. If empty, sign-up links to a standard one.",
    )
    privacy_url = models.URLField(
        "privacy policy",
        max_length=500,
        blank=True,
        validators=[validate_web_address],
        help_text="The address of your own page. If empty, sign-up links to a standard one.",
    )

    class Meta:
        ordering = ["name"]
        verbose_name_plural = "agencies"

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


class AgencyRow(models.Model):
    agency = models.ForeignKey(Agency, models.CASCADE)

    class Meta:
        abstract = True
