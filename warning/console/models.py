from django.db import models

from directory.models import AgencyRow
from notifications.models import Notification


class StoredDraft(AgencyRow):
    """A call-out as the confirmation page showed it. Only this is sent, and only once."""

    body = models.JSONField()
    recipients = models.PositiveIntegerField()
    sent = models.ForeignKey(Notification, models.CASCADE, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Draft {self.pk}"
