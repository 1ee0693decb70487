from django.db import models

from notifications.models.notification import Notification


class Backlog(models.Model):
    """One step of the work on a large audience. The transaction that takes the step deletes it."""

    class Job(models.IntegerChoices):
        """In the order in which they are done."""

        LIST = 0, "Find the rest of its people"
        WRITE = 1, "Write a slice of them into the outbox"
        NARROW = 2, "Take out those who live outside an area"

    notification = models.ForeignKey(Notification, models.CASCADE, related_name="backlog")
    job = models.PositiveSmallIntegerField(choices=Job)
    # For a slice, its first place in line. For narrowing, the last contact that was looked at.
    after = models.BigIntegerField(default=0)
    # A slice's ids, or else an area.
    data = models.BinaryField()

    class Meta:
        ordering = ["job", "id"]

    def __str__(self) -> str:
        return self.get_job_display()
