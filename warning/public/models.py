import re

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from directory.models import AgencyRow, Channel, Contact, Group, Place
from notifications.models import Notification
from notifications.replies.reading import UNCLEAR, as_from_the_public, read

EVENT_LABEL = "Event "


def validate_keyword(word: str) -> None:
    if not re.fullmatch("[A-Za-z][A-Za-z0-9]{2,}", word):
        raise ValidationError("Use one word of three or more letters and digits.")
    reading = read(word)
    if reading.meaning != UNCLEAR or as_from_the_public(reading) != UNCLEAR:
        raise ValidationError("People text that word to answer us or to ask for help. Use another.")


class Code(AgencyRow):
    """A one-time code. Old ones are kept for a day, since the limits count them."""

    channel = models.CharField(max_length=5, choices=Channel)
    address = models.CharField(max_length=254, db_index=True)
    client = models.CharField(max_length=64, db_index=True)
    digest = models.CharField(max_length=64)
    # Each channel that they agreed to, with its wording as they saw it.
    agreed = models.JSONField(default=dict)
    tries = models.PositiveSmallIntegerField(default=0)
    # Their opt-out was lifted to let this through, and returns unless they sign up.
    lifted = models.BooleanField(default=False)
    message = models.ForeignKey(Notification, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return f"Code {self.pk}"


class Consent(AgencyRow):
    """Proof that the holder of an address asked for one channel, and what they were told."""

    contact = models.ForeignKey(Contact, models.CASCADE, related_name="consents")
    channel = models.CharField(max_length=5, choices=Channel)
    verified_by = models.CharField(max_length=5, choices=Channel, blank=True)
    address = models.CharField(max_length=254, db_index=True)
    wording = models.TextField()
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Consent of {self.contact}"


class Erasure(AgencyRow):
    """A deleted resident, whose details leave each call-out once it has expired."""

    contact_number = models.BigIntegerField()

    def __str__(self) -> str:
        return f"Erasure {self.pk}"


class Keyword(AgencyRow):
    """A word that signs up the phone that texts it."""

    word = models.CharField(
        max_length=20,
        unique=True,
        validators=[validate_keyword],
        error_messages={"unique": "That word is taken. Agencies share our numbers, and so words."},
    )
    name = models.CharField(
        max_length=60, blank=True, help_text="Of the event. Empty for ordinary sign-up."
    )
    language = models.CharField(
        max_length=2, choices=[("en", "English"), ("es", "Spanish")], default="en"
    )
    group = models.ForeignKey(
        Group, models.PROTECT, null=True, blank=True, related_name="+", help_text="They join it."
    )
    place = models.ForeignKey(
        Place,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        help_text="The grounds. They get any call-out whose area holds the middle of it.",
    )
    ends_at = models.DateTimeField(
        null=True, blank=True, help_text="They are then taken off again. Empty is for good."
    )

    def __str__(self) -> str:
        return self.word

    @property
    def label(self) -> str:
        """Of the location that it gives."""
        return f"{EVENT_LABEL}{self.pk}"

    def clean(self) -> None:
        self.word = self.word.upper()
        if self.ends_at and not (self.name and (self.group_id or self.place_id)):
            raise ValidationError("An event needs its name, and a group or a place to be sent to.")


class Enrollment(models.Model):
    """What an event's keyword added to a record, and takes away at its end."""

    keyword = models.ForeignKey(Keyword, models.CASCADE, related_name="enrollments")
    contact = models.ForeignKey(Contact, models.CASCADE, related_name="enrollments")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["keyword", "contact"], name="one_enrollment")
        ]

    def __str__(self) -> str:
        return f"{self.contact} by {self.keyword}"
