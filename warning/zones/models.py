from django.db import models
from django.utils import timezone

from directory.models import AgencyRow, Place


class ZoneChange(AgencyRow):
    place = models.ForeignKey(Place, models.CASCADE, related_name="+")
    status = models.CharField(max_length=8, choices=Place.Status)
    hazard = models.CharField(max_length=40, blank=True, help_text="A key of the lexicon.")
    at = models.DateTimeField(default=timezone.now)
    # The id of the last notification before it, which a stepped clock cannot confuse.
    after = models.PositiveBigIntegerField(default=0)
    # A later change has come, or a dispatcher has said that it needs no call-out.
    settled = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.place}: {self.get_status_display()}"

    @property
    def reference(self) -> str:
        return f"zone:{self.place_id}"
