from django.db import models
from django.utils import timezone


class Seen(models.Model):
    """The digest of a message or event already dealt with. Providers post some of them twice."""

    digest = models.CharField(max_length=64, primary_key=True)
    at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.digest
