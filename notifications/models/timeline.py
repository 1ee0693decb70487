from typing import Any, NoReturn

from django.db import models
from django.utils import timezone

from directory.models import Agency, Contact
from notifications.models.notification import Notification


class Event(models.Model):
    """A line of a notification's timeline. It is written once and never changed."""

    notification = models.ForeignKey(Notification, models.CASCADE, related_name="events")
    at = models.DateTimeField(default=timezone.now)
    kind = models.CharField(max_length=20)
    text = models.TextField()
    actor = models.CharField(max_length=300, blank=True)
    contact = models.ForeignKey(
        Contact, models.DO_NOTHING, db_constraint=False, null=True, related_name="+"
    )

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("The timeline is append-only.")
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("The timeline is append-only.")


class Reply(models.Model):
    """A text that someone sent us. A stranger's has no agency."""

    agency = models.ForeignKey(Agency, models.CASCADE, null=True)
    provider_id = models.CharField(max_length=200, unique=True)
    sender = models.CharField(max_length=254, db_index=True)
    to = models.CharField("sent to", max_length=40, blank=True, default="")
    body = models.TextField()
    received_at = models.DateTimeField()
    read_as = models.CharField(max_length=12)

    class Meta:
        verbose_name_plural = "replies"

    def __str__(self) -> str:
        return f"Reply {self.pk}"
