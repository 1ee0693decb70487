from functools import cached_property

import shapely
from django.db import models

from directory.formats.geometry import read_area
from directory.models.agency import AgencyRow


class Place(AgencyRow):
    """A named area. An agency's counties are its boundary."""

    class Kind(models.TextChoices):
        COUNTY = "county"
        CITY = "city"
        ZONE = "zone", "Evacuation or other zone"

    class Status(models.TextChoices):
        NORMAL = "normal"
        ADVISORY = "advisory", "Evacuation advisory"
        WARNING = "warning", "Evacuation warning"
        ORDER = "order", "Evacuation order"
        SHELTER = "shelter", "Shelter in place"

    slug = models.SlugField(max_length=100)
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=6, choices=Kind)
    code = models.CharField(max_length=20, blank=True, help_text="A county's SAME code.")
    geometry = models.JSONField(validators=[read_area], help_text="GeoJSON, longitude first.")
    status = models.CharField(max_length=8, choices=Status, default=Status.NORMAL, editable=False)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["agency", "slug"], name="one_place_slug")]

    def __str__(self) -> str:
        return self.name

    @cached_property
    def shape(self) -> shapely.Geometry:
        return read_area(self.geometry)
