from auditlog.registry import auditlog
from django.conf import settings
from django.db import models
from django.utils import timezone

from directory.models import AgencyRow, Channel, Contact, Group
from notifications.models import Notification


class Campaign(AgencyRow):
    """Asking a group to confirm each of its numbers and addresses."""

    class State(models.TextChoices):
        ASKING = "asking"
        ASKED = "asked"
        CANCELLED = "cancelled"

    group = models.ForeignKey(Group, models.SET_NULL, null=True, related_name="+")
    channels = models.JSONField(default=list)
    include_unconfirmed = models.BooleanField(
        "include unconfirmed numbers and addresses",
        default=False,
        help_text="A number published in a plan may reach a real emergency desk. "
        "It is left out unless you check this.",
    )
    state = models.CharField(max_length=9, choices=State, default=State.ASKING)
    # Contacts are asked in order of id; this is the last so far.
    asked_up_to = models.BigIntegerField(default=0)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = "confirm-your-details campaign"

    def __str__(self) -> str:
        return f"Campaign {self.pk}: {self.group or 'a deleted group'}"

    @property
    def counts(self) -> dict[str, int]:
        found = dict(self.questions.values_list("state").annotate(models.Count("pk")).order_by())
        return {state: found.get(state, 0) for state in Question.State.values}


class Question(models.Model):
    """One point, as it was when we asked about it, and what came of that."""

    class State(models.TextChoices):
        WAITING = "waiting", "No answer yet"
        CONFIRMED = "confirmed"
        WRONG = "wrong", "Said to be wrong"
        FAILED = "failed", "Could not be reached"
        SKIPPED = "skipped", "Not asked"

    campaign = models.ForeignKey(Campaign, models.CASCADE, related_name="questions")
    contact = models.ForeignKey(Contact, models.CASCADE, related_name="+")
    channel = models.CharField(max_length=5, choices=Channel)
    address = models.CharField(max_length=254, blank=True, db_index=True)
    extension = models.CharField(max_length=20, blank=True)
    notification = models.ForeignKey(Notification, models.SET_NULL, null=True, related_name="+")
    state = models.CharField(max_length=9, choices=State, default=State.WAITING)
    note = models.CharField(max_length=200, blank=True)
    answered_at = models.DateTimeField(null=True)

    class Meta:
        verbose_name = "campaign answer"

    def __str__(self) -> str:
        return f"{self.channel} {self.address}"


auditlog.register(Campaign, exclude_fields=["asked_up_to"])
