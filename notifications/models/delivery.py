from django.db import models
from django.db.models import Q

from directory.models import Channel, Contact
from notifications.models.notification import Answer, Lane, Notification


class Status(models.TextChoices):
    """Where a delivery is in its life."""

    STANDBY = "standby"  # Used only if the person's earlier points fail.
    SHARED = "shared"  # Another person's delivery covers this address.
    QUEUED = "queued"
    SENDING = "sending"
    UNKNOWN = "unknown"  # We asked the provider and never learned whether it sent.
    ACCEPTED = "accepted"
    CLOSED = "closed"


class Result(models.TextChoices):
    """What came of a delivery. It only moves down this list, unless a delivered email bounces."""

    UNSENT = "unsent"
    ACCEPTED = "accepted", "Accepted, with no receipt"
    FAILED = "failed"
    VOICEMAIL = "voicemail"
    DELIVERED = "delivered"
    CONFIRMED = "confirmed"


# The links below are unchecked: a call-out writes a million at once, and they outlive contacts.


class Recipient(models.Model):
    """A person as they were when the notification was made, and how far it has reached them."""

    class Outcome(models.TextChoices):
        PENDING = "pending"
        FAILED = "failed"
        ACCEPTED = "accepted", "Accepted, with no receipt"
        VOICEMAIL = "voicemail"
        DELIVERED = "delivered"
        CONFIRMED = "confirmed"

    notification = models.ForeignKey(
        Notification, models.CASCADE, db_constraint=False, db_index=False, related_name="recipients"
    )
    contact = models.ForeignKey(
        Contact, models.DO_NOTHING, db_constraint=False, db_index=False, null=True, related_name="+"
    )
    name = models.CharField(max_length=220)
    outcome = models.CharField(max_length=9, choices=Outcome, default=Outcome.PENDING)
    answer = models.CharField(max_length=12, choices=Answer, blank=True)
    eta = models.DateTimeField("ETA", null=True, blank=True)
    choice = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="Which of a call-out's numbered answers they gave."
    )
    left_area = models.BooleanField(
        default=False, help_text="The area shrank away from them, so they are not tried again."
    )
    step = models.PositiveSmallIntegerField(default=0)
    address = models.CharField(max_length=200, blank=True)
    city = models.CharField(max_length=200, blank=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["notification", "contact"], name="one_recipient")
        ]

    def __str__(self) -> str:
        return self.name


class Delivery(models.Model):
    """One attempt at one address. A retry is a new row, so each has its own id for receipts."""

    notification = models.ForeignKey(
        Notification, models.CASCADE, db_constraint=False, db_index=False, related_name="deliveries"
    )
    contact = models.ForeignKey(
        Contact, models.DO_NOTHING, db_constraint=False, db_index=False, null=True, related_name="+"
    )
    lane = models.CharField(max_length=4, choices=Lane)
    step = models.PositiveSmallIntegerField(default=0)
    channel = models.CharField(max_length=5, choices=Channel)
    address = models.CharField(max_length=254)
    extension = models.CharField(max_length=20, blank=True)
    language = models.CharField(max_length=8, default="en")
    attempt = models.PositiveSmallIntegerField(default=1)
    # How many of the attempts so far were failed by the provider, and so used up no try.
    excused = models.PositiveSmallIntegerField(default=0)
    # The person's place in line, nearest the hazard first. Every attempt keeps it.
    place = models.PositiveIntegerField(default=0)
    # Which sender of the pool this phone hears from. 0 is the usual one.
    member = models.PositiveSmallIntegerField(default=0)

    status = models.CharField(max_length=8, choices=Status)
    result = models.CharField(max_length=9, choices=Result, blank=True)
    error = models.CharField(max_length=30, blank=True)
    due_at = models.DateTimeField()
    sent_at = models.DateTimeField(null=True)
    answered_at = models.DateTimeField(null=True)
    # Set while a request about this row is in flight.
    lease_until = models.DateTimeField(null=True)
    # When to ask the provider what became of it, if no receipt has said.
    check_at = models.DateTimeField(null=True)
    # Times turned away or asked about, for backing off.
    waits = models.PositiveSmallIntegerField(default=0)
    route = models.PositiveSmallIntegerField(default=0, help_text="0 is the first provider.")
    provider_id = models.CharField(max_length=200, blank=True)

    class Meta:
        verbose_name_plural = "deliveries"
        indexes = [
            models.Index(
                fields=["notification", "channel", "member", "place", "id", "due_at"],
                condition=Q(status="queued"),
                name="queued",
            ),
            models.Index(
                fields=["lane", "channel", "check_at"],
                condition=Q(check_at__isnull=False),
                name="watched",
            ),
            models.Index(
                fields=["lease_until"], condition=Q(lease_until__isnull=False), name="in_flight"
            ),
            models.Index(
                fields=["notification", "address"], condition=Q(status="shared"), name="shared"
            ),
            models.Index(fields=["notification", "contact"]),
            models.Index(fields=["address", "notification"]),
        ]

    def __str__(self) -> str:
        return f"Delivery {self.pk}"


class Receipt(models.Model):
    """A call-out's receipt, waiting to be folded in with hundreds of others."""

    delivery_id = models.BigIntegerField()
    news = models.CharField(max_length=12)
    provider_id = models.CharField(max_length=200)
    error = models.CharField(max_length=30)
    # The numbered answer that was pressed in a call.
    choice = models.PositiveSmallIntegerField(null=True)

    def __str__(self) -> str:
        return f"Receipt {self.pk}"
