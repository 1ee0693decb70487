from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from directory.formats.addresses import read_address
from directory.models.agency import AgencyRow

validate_language = RegexValidator(r"^[a-z]{2,3}(-[A-Za-z]{2,4})?\Z", "Use a code like en or es.")
LATITUDE = [MinValueValidator(-90), MaxValueValidator(90)]
LONGITUDE = [MinValueValidator(-180), MaxValueValidator(180)]


class Channel(models.TextChoices):
    SMS = "sms", "SMS"
    VOICE = "voice"
    EMAIL = "email"


class Group(AgencyRow):
    slug = models.SlugField(max_length=100)
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["agency", "slug"], name="one_group_slug")]

    def __str__(self) -> str:
        return self.name


class Contact(AgencyRow):
    class Kind(models.TextChoices):
        STAFF = "staff"
        PARTNER = "partner", "Outside office or business"
        RESIDENT = "resident"

    name = models.CharField(max_length=200)
    kind = models.CharField(
        max_length=10, choices=Kind, default=Kind.STAFF, help_text="Drills reach staff only."
    )
    title = models.CharField(max_length=200, blank=True)
    organization = models.CharField(max_length=200, blank=True)
    language = models.CharField(max_length=8, default="en", validators=[validate_language])
    groups = models.ManyToManyField(Group, blank=True, related_name="contacts")
    routine_opt_in = models.BooleanField(
        "takes routine messages",
        default=False,
        help_text="A resident gets messages that are not emergencies only if they asked for them.",
    )
    active = models.BooleanField(default=True, help_text="Nothing is sent to an inactive contact.")
    invented = models.BooleanField(default=False, editable=False)
    external_id = models.CharField(
        max_length=200, blank=True, help_text="The key by which an import finds this contact again."
    )
    notes = models.TextField(blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["agency", "kind"]),
            # The few whom a head count must treat apart.
            models.Index(fields=["agency"], condition=Q(active=False), name="inactive_contacts"),
            models.Index(fields=["agency"], condition=~Q(language="en"), name="other_languages"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["agency", "external_id"],
                condition=~Q(external_id=""),
                name="one_external_id",
                violation_error_message="Another contact has this external id.",
            )
        ]

    def __str__(self) -> str:
        return shown_name(self.name, self.invented)


def shown_name(name: str, invented: bool) -> str:
    return f"{name} (invented)" if invented else name


def _is_opted_out(lane: str) -> Exists:
    rows = OptOut.objects.of_lane(lane) if lane else OptOut.objects.all()
    return Exists(
        rows.filter(
            agency=OuterRef("contact__agency"),
            channel=OuterRef("channel"),
            address=OuterRef("address"),
        )
    )


class PointQuerySet(models.QuerySet["Point"]):
    def with_opt_outs(self, lane: str = "") -> "PointQuerySet":
        """Add `opted_out` to each point: of anything, or of one lane's messages."""
        return self.annotate(opted_out=_is_opted_out(lane))

    def opted_out(self, lane: str = "") -> "PointQuerySet":
        return self.filter(_is_opted_out(lane))

    def dialable(self) -> "PointQuerySet":
        return self.filter(confirmed_at__isnull=False, contact__active=True).exclude(
            problem=Point.Problem.MALFORMED
        )


class Point(models.Model):
    """One way to reach a contact."""

    class Problem(models.TextChoices):
        # Only a malformed point is never tried. Carriers misreport, so the others still are.
        MALFORMED = "malformed", "Not a whole number or address"
        INVALID = "invalid", "The carrier says it does not exist"
        LANDLINE = "landline", "Cannot receive texts"
        BOUNCING = "bouncing", "Email bounces"

    contact = models.ForeignKey(Contact, models.CASCADE, related_name="points")
    channel = models.CharField(max_length=5, choices=Channel)
    address = models.CharField(max_length=254, db_index=True)
    extension = models.CharField(
        max_length=20,
        blank=True,
        validators=[RegexValidator(r"^[0-9#*wW]+\Z", "Use digits, # and *; w is a short pause.")],
    )
    position = models.PositiveSmallIntegerField("order", default=0, help_text="Lowest first.")
    confirmed_at = models.DateTimeField(null=True, blank=True, default=timezone.now)
    problem = models.CharField(max_length=10, choices=Problem, blank=True)

    objects = PointQuerySet.as_manager()

    class Meta:
        ordering = ["position", "id"]
        indexes = [
            models.Index(
                fields=["contact"],
                condition=~Q(problem="") | Q(confirmed_at=None),
                name="doubtful_points",
            )
        ]

    def __str__(self) -> str:
        return f"{self.channel} {self.address}" + (f" x{self.extension}" if self.extension else "")

    def clean(self) -> None:
        if not self.address or not self.channel:
            return
        try:
            self.address, extension = read_address(self.channel, self.address)
        except ValidationError as error:
            raise ValidationError({"address": error.messages}) from None
        self.extension = self.extension or extension
        if self.extension and self.channel != Channel.VOICE:
            raise ValidationError({"extension": "Only a voice point can have an extension."})

    def get_additional_data(self) -> dict[str, str]:
        """Files this row's changes under its contact's history, even once it is deleted."""
        return {"of": f"points:{self.contact_id}"}

    @property
    def confirmed(self) -> bool:
        """An unconfirmed point is shown, and never used."""
        return self.confirmed_at is not None


class Location(AgencyRow):
    contact = models.ForeignKey(Contact, models.CASCADE, related_name="locations")
    label = models.CharField(max_length=100, blank=True)
    address = models.CharField("street address", max_length=200, blank=True)
    city = models.CharField(max_length=100, blank=True)
    state = models.CharField(max_length=50, blank=True)
    postal_code = models.CharField(max_length=20, blank=True)
    latitude = models.FloatField(null=True, blank=True, validators=LATITUDE)
    longitude = models.FloatField(null=True, blank=True, validators=LONGITUDE)

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["agency", "latitude", "longitude"])]

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.address, self.city])) or (
            f"{self.latitude}, {self.longitude}"
        )

    def clean(self) -> None:
        if (self.latitude is None) != (self.longitude is None):
            missing = "latitude" if self.latitude is None else "longitude"
            raise ValidationError({missing: "Give both latitude and longitude, or neither."})

    def get_additional_data(self) -> dict[str, str]:
        return {"of": f"locations:{self.contact_id}"}


class OptOutQuerySet(models.QuerySet["OptOut"]):
    def of_lane(self, lane: str) -> "OptOutQuerySet":
        return self.filter(scope__in=["", lane])


class OptOut(AgencyRow):
    """Kept by address, not by contact, so that no import or deletion can undo it."""

    class Source(models.TextChoices):
        ADMIN = "admin", "An admin, the API or an import"
        KEYWORD = "keyword", "Their reply, with a word that the carrier acts on too"
        REPLY = "reply", "Their reply"
        CARRIER = "carrier", "The carrier"
        EMAIL = "email", "An email's link, or the email provider"
        SIGNUP = "signup", "Deleting their record at sign-up"

    class Scope(models.TextChoices):
        ALL = "", "Everything"
        PAGES = "page", "Pages and notices"
        CALLOUTS = "bulk", "Call-outs"

    channel = models.CharField(max_length=5, choices=Channel)
    address = models.CharField(max_length=254)
    reason = models.CharField(max_length=200, blank=True)
    source = models.CharField(max_length=7, choices=Source, default=Source.ADMIN, editable=False)
    # Which of our numbers they said it to. Carriers block that sender, and no other.
    sender = models.CharField(max_length=40, blank=True, default="", editable=False)
    scope = models.CharField(
        "applies to", max_length=4, choices=Scope, blank=True, default="", editable=False
    )
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    objects = OptOutQuerySet.as_manager()

    class Meta:
        verbose_name = "opt-out"
        constraints = [
            models.UniqueConstraint(
                fields=["address", "channel", "agency", "sender"], name="one_opt_out"
            )
        ]

    def __str__(self) -> str:
        return f"{self.channel} {self.address}"

    def clean(self) -> None:
        if self.address and self.channel:
            self.address, _ = read_address(self.channel, self.address)


class Need(models.Model):
    """What someone has told us, for dispatchers alone to see."""

    class Kind(models.TextChoices):
        LEAVING = "leaving", "Needs help to leave"
        POWER = "power", "Depends on power"
        HEARING = "hearing", "Deaf or hard of hearing"

    contact = models.ForeignKey(Contact, models.CASCADE, related_name="needs")
    kind = models.CharField(max_length=7, choices=Kind)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["contact", "kind"], name="one_need")]

    def __str__(self) -> str:
        return self.get_kind_display()

    @classmethod
    def set(cls, contact: Contact, kinds: Collection[str]) -> None:
        contact.needs.all().delete()
        for kind in (one for one in cls.Kind.values if one in kinds):
            contact.needs.create(kind=kind)

    @classmethod
    def in_words(cls, kinds: Collection[str]) -> str:
        return "; ".join(str(label) for kind, label in cls.Kind.choices if kind in kinds)
