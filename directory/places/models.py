from django.db import models
from django.db.models import F, Value
from django.db.models.functions import Coalesce, Concat
from django.utils import timezone

from directory.models import AgencyRow, Contact, Location

# Raise this when the matching gets better, and every unplaced address is tried again.
MATCHING_RULES = 2


class ImportedFile(AgencyRow):
    """One import. It is used only once it is whole, and it never changes."""

    class State(models.TextChoices):
        LOADING = "loading"
        LIVE = "live"
        RETIRED = "retired"

    source = models.CharField(max_length=100)
    state = models.CharField(max_length=7, choices=State, default=State.LOADING, editable=False)
    size: "models.PositiveIntegerField[int, int]"
    imported_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.source


class AddressFile(ImportedFile):
    size = models.PositiveIntegerField("address points", default=0)

    class Meta:
        verbose_name = "address-point file"
        ordering = ["source"]


class RoadFile(ImportedFile):
    size = models.PositiveIntegerField("road segments", default=0)

    class Meta:
        ordering = ["source"]


class Road(models.Model):
    """A segment of centerline. Left and right are as seen from its first point."""

    class Rank(models.IntegerChoices):
        HIGHWAY = 1
        MAIN = 2
        LOCAL = 3
        ALIAS = 4, "Another name, which is not drawn"

    file = models.ForeignKey(RoadFile, models.CASCADE, related_name="roads")
    name = models.TextField(blank=True)
    rank = models.PositiveSmallIntegerField(choices=Rank)
    line = models.BinaryField(help_text="WKB, longitude first.")
    # Each is "FROM TO STEP|ZIP|TOWN|POSTAL TOWN". The step is 2 where a side is all odd or even.
    left = models.TextField(blank=True)
    right = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.name


class AddressPoint(models.Model):
    file = models.ForeignKey(AddressFile, models.CASCADE, related_name="points", db_index=False)
    key = models.TextField()
    unit = models.TextField(blank=True)
    # The town in a postal address is often not the one whose limits hold the house.
    city = models.TextField(blank=True)
    postal_city = models.TextField(blank=True)
    state = models.CharField(max_length=2, blank=True)
    postal_code = models.CharField(max_length=5, blank=True)
    latitude = models.FloatField()
    longitude = models.FloatField()

    class Meta:
        # Given an index on the file alone, SQLite reads the whole file for each batch of keys.
        indexes = [models.Index(fields=["file", "key"])]

    def __str__(self) -> str:
        return self.key


class Result(models.TextChoices):
    WAITING = "waiting", "Not looked up yet"
    ADDRESS_POINT = "address_point", "Placed from an address point"
    CENSUS = "census", "Placed by the Census geocoder"
    NO_STREET = "no_street", "No house number and street"
    NOT_FOUND = "not_found", "Not among the address points or roads"
    AMBIGUOUS = "ambiguous", "Matches more than one place"
    CENSUS_MISS = "census_miss", "Unknown to the Census geocoder too"
    CHOSEN = "chosen", "Placed by an admin"
    ADDRESS_RANGE = "address_range", "Estimated from a road's address range"


class Placement(models.Model):
    """What came of looking up a location's address. It is dropped when that is edited."""

    # No constraint, so that contacts can still be deleted in bulk.
    location = models.OneToOneField(Location, models.DO_NOTHING, db_constraint=False)
    written = models.TextField()
    result = models.CharField(max_length=13, choices=Result, db_index=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    rules = models.PositiveSmallIntegerField(default=MATCHING_RULES)
    # Not quite as written, so it is withdrawn if newer address points cast doubt on it.
    guessed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.get_result_display()


class SettledAddress(AgencyRow):
    """Where an admin put one contact's address. It outlives the location and the address point."""

    # No constraint, so that contacts can still be deleted in bulk.
    contact = models.ForeignKey(Contact, models.DO_NOTHING, db_constraint=False, related_name="+")
    address = models.CharField("as written", max_length=200, blank=True)
    city = models.CharField(max_length=100, blank=True)
    postal_code = models.CharField(max_length=20, blank=True)
    placed_at = models.TextField()
    # Whether `placed_at` names just one address point, and so can be found again if that moves.
    follows_point = models.BooleanField(default=False)
    latitude = models.FloatField()
    longitude = models.FloatField()
    settled_by = models.CharField(max_length=150)
    settled_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name_plural = "settled addresses"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.address} at {self.placed_at}"


class CensusMiss(AgencyRow):
    """An address not to send again. A digest, since it outlives the resident's own record."""

    digest = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency", "digest"], name="one_census_miss")]

    def __str__(self) -> str:
        return self.digest


def written_address(prefix: str = "") -> Concat:
    """A location's address as one text, by which an edit is noticed."""
    address, city, state, code = (
        F(prefix + name) for name in ("address", "city", "state", "postal_code")
    )
    bar = Value("|")
    return Concat(address, bar, city, bar, state, bar, code, output_field=models.TextField())


class UnplacedManager(models.Manager["UnplacedAddress"]):
    def get_queryset(self) -> models.QuerySet["UnplacedAddress"]:
        rows = super().get_queryset().filter(latitude=None, contact__active=True)
        return rows.exclude(address="", city="", postal_code="").annotate(
            reason=Coalesce("placement__result", Value(Result.WAITING))
        )


class UnplacedAddress(Location):
    """An active contact's address that no call-out by area can reach."""

    objects = UnplacedManager()  # type: ignore[misc]

    class Meta:
        proxy = True
        verbose_name_plural = "unplaced addresses"

    @property
    def why(self) -> str:
        return str(Result(getattr(self, "reason", Result.WAITING)).label)
