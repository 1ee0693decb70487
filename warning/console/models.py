from django.db import models

from directory.models import AgencyRow, Contact
from directory.oncall.models import Schedule
from notifications.models import Notification


class StoredDraft(AgencyRow):
    """What a confirming page showed. Only this is sent, and only once."""

    action = models.CharField(max_length=10, default="send")
    # The id of what it updates, corrects or cancels.
    about = models.PositiveBigIntegerField(null=True)
    body = models.JSONField()
    # What its circle or wedge is centered on, in words.
    spot = models.CharField(max_length=200, blank=True)
    recipients = models.PositiveIntegerField(default=0)
    sent = models.ForeignKey(Notification, models.CASCADE, null=True, related_name="+")
    # Once it is sent, the page that shows it.
    shown_at = models.CharField(max_length=200, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Draft {self.pk}"

    @property
    def url(self) -> str:
        return f"/console/drafts/{self.pk}/"


class SwapRequest(AgencyRow):
    """Nobody is put on call without agreeing to it. Each turn is named by a time within it."""

    schedule = models.ForeignKey(Schedule, models.CASCADE, related_name="+")
    tier = models.CharField(max_length=10)
    asker = models.ForeignKey(Contact, models.CASCADE, related_name="+")
    gives = models.DateTimeField()
    other = models.ForeignKey(Contact, models.CASCADE, related_name="+")
    takes = models.DateTimeField()
    terms = models.TextField()

    def __str__(self) -> str:
        return self.terms
