from django.db import models
from django.utils import timezone

from directory.models import AgencyRow, Channel, Contact
from notifications.models import Notification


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
