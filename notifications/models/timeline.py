from typing import Any, NoReturn

from django.db import models
from django.utils import timezone

from directory.models import Contact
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
