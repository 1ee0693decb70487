from typing import Any

from auditlog.registry import auditlog
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models, transaction

from directory.models import AgencyRow, Contact, Membership
from directory.models.agency import validate_same_codes
from directory.models.contacts import LATITUDE, LONGITUDE


class Site(AgencyRow):
    """An office or business. Its contact holds its numbers and groups, like anyone's."""

    name = models.CharField(max_length=200)
    slug = models.SlugField(max_length=100)
    address = models.CharField("street address", max_length=200, blank=True)
    city = models.CharField(max_length=100, blank=True)
    state = models.CharField(max_length=50, blank=True)
    postal_code = models.CharField(max_length=20, blank=True)
    notes = models.TextField(blank=True)
    contact = models.OneToOneField(Contact, models.RESTRICT, editable=False)

    class Meta:
        abstract = True
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(fields=["agency", "slug"], name="one_%(class)s")]

    def __str__(self) -> str:
        return self.name

    @transaction.atomic(savepoint=False)
    def save(self, *args: Any, **kwargs: Any) -> None:
        contact = self.own_contact()
        if contact.pk is None or contact.name != self.name:
            contact.agency_id, contact.name = self.agency_id, self.name
            contact.save()
        super().save(*args, **kwargs)

    def own_contact(self) -> Contact:
        """The site's contact. A new site's is saved when the site is."""
        if not hasattr(self, "contact"):
            self.contact = Contact(kind=Contact.Kind.PARTNER)
        return self.contact

    @transaction.atomic
    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        deleted = super().delete(*args, **kwargs)
        self.contact.delete()
        return deleted


class Facility(Site):
    ehs = models.BooleanField(
        "EHS", default=False, help_text="Holds extremely hazardous substances."
    )
    latitude = models.FloatField(null=True, blank=True, validators=LATITUDE)
    longitude = models.FloatField(null=True, blank=True, validators=LONGITUDE)

    class Meta(Site.Meta):
        verbose_name_plural = "facilities"

    def clean(self) -> None:
        if (self.latitude is None) != (self.longitude is None):
            missing = "latitude" if self.latitude is None else "longitude"
            raise ValidationError({missing: "Give both latitude and longitude, or neither."})


class Station(Site):
    """A broadcaster or cable system."""

    class Service(models.TextChoices):
        AM = "am", "AM"
        FM = "fm", "FM"
        TV = "tv", "TV"
        CABLE = "cable"

    class Designation(models.TextChoices):
        NP = "NP", "NP: national primary"
        SP = "SP", "SP: state primary"
        SR = "SR", "SR: state relay"
        LP1 = "LP-1", "LP-1: local primary"
        LP2 = "LP-2", "LP-2: alternate local primary"
        LP3 = "LP-3", "LP-3: local relay"
        PN = "PN", "PN: participating"
        NN = "NN", "NN: not participating"

    call_sign = models.CharField(max_length=40, blank=True, help_text="Cable systems have none.")
    service = models.CharField(max_length=5, choices=Service, blank=True)
    frequency = models.CharField(
        max_length=20, blank=True, help_text="In kHz or MHz, or a channel."
    )
    designation = models.CharField("EAS designation", max_length=4, choices=Designation, blank=True)
    network = models.SlugField(blank=True, help_text="Stations of one network are called together.")
    monitors = models.ManyToManyField(
        "self", symmetrical=False, blank=True, related_name="monitored_by"
    )


class Notifier(Site):
    """An office that may originate EAS messages."""

    class Originator(models.TextChoices):
        CIV = "CIV", "CIV: civil authority"
        WXR = "WXR", "WXR: National Weather Service"
        EAS = "EAS", "EAS: station or cable system"

    code = models.CharField(
        "L-code",
        max_length=8,
        validators=[
            RegexValidator(r"^[A-Z0-9/() ]+\Z", "Use capitals, digits, / and brackets: NWS/KILN.")
        ],
        help_text="Names the sender in an EAS header.",
    )
    originator = models.CharField(max_length=3, choices=Originator, default=Originator.CIV)
    counties = models.JSONField(
        default=list,
        blank=True,
        validators=[validate_same_codes],
        help_text="SAME codes of the counties that it serves. None means the whole area.",
    )
    users = models.ManyToManyField(Membership, blank=True, related_name="notifiers")

    class Meta(Site.Meta):
        constraints = [
            *Site.Meta.constraints,
            models.UniqueConstraint(fields=["agency", "code"], name="one_notifier_code"),
        ]


class WarningPoint(Site):
    """A desk, staffed at all hours, that receives warnings and passes them on."""

    network = models.SlugField(blank=True, help_text="The network of stations that it activates.")


class Transmitter(AgencyRow):
    call_sign = models.SlugField(max_length=12)
    city = models.CharField(max_length=100)
    office = models.CharField("NWS office", max_length=3, blank=True)
    frequency = models.FloatField(
        null=True,
        blank=True,
        validators=[MinValueValidator(162.4), MaxValueValidator(162.55)],
        help_text="In MHz.",
    )
    counties = models.TextField(blank=True, help_text="Those whose warnings it carries, by name.")
    notes = models.TextField(blank=True)

    class Meta:
        ordering = ["city"]
        verbose_name = "NOAA transmitter"
        constraints = [
            models.UniqueConstraint(fields=["agency", "call_sign"], name="one_transmitter")
        ]

    def __str__(self) -> str:
        return f"{self.call_sign} {self.city}"


SITES: tuple[type[Site], ...] = (Facility, Station, Notifier, WarningPoint)

for model in (Facility, Transmitter, WarningPoint):
    auditlog.register(model)
auditlog.register(Station, m2m_fields={"monitors"})
auditlog.register(Notifier, m2m_fields={"users"})
