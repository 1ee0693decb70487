from django.db import models
from django.db.models import Q
from django.utils import timezone

from directory.models import AgencyRow
from notifications.models.notification import Notification


class Alarm(AgencyRow):
    """A failure of our own that needs a person. It stands until its cause clears."""

    code = models.CharField(max_length=30)
    # Which account, send or part it is about.
    key = models.CharField(max_length=100, blank=True)
    text = models.TextField()
    advice = models.TextField("what to do")
    # Messages are not going out, so the heartbeat is withheld.
    about_sending = models.BooleanField(default=False)
    # It has happened and cannot be undone, so a person's acknowledging it is what clears it.
    past = models.BooleanField(default=False)
    # Unchecked, since checking would wait for the lock on a notification that may be stuck.
    notification = models.ForeignKey(
        Notification, models.SET_NULL, null=True, db_constraint=False, related_name="+"
    )
    # The message that tells the fallback group of it.
    notice = models.ForeignKey(
        Notification, models.SET_NULL, null=True, db_constraint=False, related_name="alarms"
    )
    raised_at = models.DateTimeField(default=timezone.now)
    # It came back soon after clearing, and the group is told again if it lasts.
    reopened_at = models.DateTimeField(null=True)
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.CharField(max_length=300, blank=True)
    cleared_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["code", "key"])]
        constraints = [
            models.UniqueConstraint(
                fields=["agency", "code", "key"], condition=Q(cleared_at=None), name="raised_once"
            )
        ]

    def __str__(self) -> str:
        return self.text
