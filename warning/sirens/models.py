from auditlog.registry import auditlog
from django.db import models

from directory.models import AgencyRow
from directory.models.contacts import LATITUDE, LONGITUDE


class Siren(AgencyRow):
    number = models.PositiveSmallIntegerField()
    location = models.CharField(max_length=200)
    elevation = models.SmallIntegerField(null=True, blank=True, help_text="Feet above sea level.")
    latitude = models.FloatField(validators=LATITUDE)
    longitude = models.FloatField(validators=LONGITUDE)
    published_position = models.CharField(
        max_length=100, blank=True, help_text="The position as the plan prints it."
    )

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["agency", "number"], name="one_siren")]

    def __str__(self) -> str:
        return f"Siren {self.number} ({self.location})"


auditlog.register(Siren)
