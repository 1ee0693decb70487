from django.db import models

from directory.models import Agency, Channel, Contact
from notifications.models.notification import Notification


class Reply(models.Model):
    """What someone sent us: a text, or a plea by key or link. A stranger's may have no agency."""

    class Kind(models.TextChoices):
        """Why it needs a person, the most urgent first."""

        HELP = "help", "Needs help"
        QUESTION = "question"
        OTHER = "other"

    # How a plea is read when its words leave no doubt.
    PLAIN_PLEA = "plea"

    agency = models.ForeignKey(Agency, models.CASCADE, null=True)
    provider_id = models.CharField(max_length=200, unique=True)
    channel = models.CharField(max_length=5, choices=Channel, default=Channel.SMS)
    sender = models.CharField(max_length=254, db_index=True)
    to = models.CharField("sent to", max_length=40, blank=True, default="")
    body = models.TextField()
    received_at = models.DateTimeField()
    read_as = models.CharField(max_length=12)

    # The rest is filled in only for those that are put in the inbox.
    kind = models.CharField(max_length=8, choices=Kind, blank=True, default="")
    notification = models.ForeignKey(
        Notification, models.SET_NULL, null=True, blank=True, related_name="replies"
    )
    contact = models.ForeignKey(Contact, models.SET_NULL, null=True, blank=True, related_name="+")
    name = models.CharField(max_length=500, blank=True, default="")
    address = models.CharField(max_length=200, blank=True, default="")
    city = models.CharField(max_length=200, blank=True, default="")
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)
    # When a dispatcher first did anything about it. Until then, a plea sounds.
    attended_at = models.DateTimeField(null=True, blank=True)
    assigned_to = models.CharField(max_length=200, blank=True, default="")
    handled_at = models.DateTimeField(null=True, blank=True)
    handled_by = models.CharField(max_length=300, blank=True, default="")
    note = models.CharField(max_length=1000, blank=True, default="")

    class Meta:
        verbose_name_plural = "replies"
        indexes = [models.Index(fields=["agency", "handled_at", "kind"])]

    def __str__(self) -> str:
        return f"Reply {self.pk}"

    @property
    def handled(self) -> bool:
        return self.handled_at is not None

    @property
    def is_plain_plea(self) -> bool:
        return self.read_as == self.PLAIN_PLEA

    @property
    def words(self) -> str:
        """With what a bare number stands for."""
        choices = self.notification.choices if self.notification else []
        labels = {"0": "I need help"} | {str(n): one["text"] for n, one in enumerate(choices, 1)}
        label = labels.get(self.body.strip(" .!"))
        return f"{self.body} ({label})" if label else self.body
