from django.contrib.auth.hashers import check_password, make_password
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q, QuerySet
from django.utils import timezone

from directory.models import AgencyRow, Contact, Group
from notifications.models import Mode, Notification
from notifications.models.content import placeholders, validate_placeholders

SCRIPT_VALUES = ("authority", "official", "agency")


def validate_script(script: str) -> None:
    validate_placeholders(script)
    if unknown := sorted(placeholders(script) - set(SCRIPT_VALUES)):
        known = ", ".join(f"{{{name}}}" for name in SCRIPT_VALUES)
        raise ValidationError(f"Nothing fills {{{unknown[0]}}}. Use {known}.")


class Guarded(AgencyRow):
    """Holds one secret, hashed, and compared ignoring case and spacing."""

    digest = models.CharField(max_length=200, blank=True, editable=False)
    secret_set_at = models.DateTimeField(null=True, editable=False)
    secret_is_demo = models.BooleanField(default=False, editable=False)

    class Meta:
        abstract = True

    def keep(self, secret: str, demo: bool = False) -> None:
        """The caller saves the row."""
        self.digest = make_password(folded(secret))
        self.secret_set_at, self.secret_is_demo = timezone.now(), demo

    def matches(self, secret: str) -> bool:
        return bool(self.digest) and check_password(folded(secret), self.digest)


def folded(secret: str) -> str:
    return "".join(secret.split()).casefold()


class Network(Guarded):
    """Stations that take one message together, and the officials who may give it."""

    slug = models.SlugField(help_text="Stations with this network are on it.")
    name = models.CharField(max_length=120, help_text="Spoken at the start of every call.")
    members = models.ForeignKey(
        Group, models.SET_NULL, null=True, blank=True, related_name="+", help_text="Also on it."
    )
    officials = models.ForeignKey(
        Group, models.RESTRICT, related_name="+", help_text="May activate it."
    )
    wire_services = models.ForeignKey(
        Group,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        help_text="Get the text of each live message.",
    )
    script = models.TextField(
        "announcer's script",
        max_length=800,
        validators=[validate_script],
        help_text="Sent to the stations, with {authority}, {official} and {agency} filled in.",
    )
    start_within = models.PositiveSmallIntegerField(
        default=120,
        validators=[MinValueValidator(5), MaxValueValidator(900)],
        help_text="Seconds after which the typed statement is read if nobody has started.",
    )

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["agency", "slug"], name="one_network_slug")]

    def __str__(self) -> str:
        return self.name

    def stations(self) -> QuerySet[Contact]:
        on_it = Q(station__network=self.slug) | Q(groups=self.members_id or 0)
        contacts = Contact.objects.filter(on_it, agency=self.agency_id, active=True)
        return contacts.exclude(kind=Contact.Kind.RESIDENT).distinct().order_by("pk")

    def designated(self) -> QuerySet[Contact]:
        contacts = Contact.objects.filter(groups=self.officials_id, active=True)
        return contacts.exclude(kind=Contact.Kind.RESIDENT).order_by("pk")


class Pin(Guarded):
    """What an official keys to activate by phone."""

    contact = models.OneToOneField(Contact, models.CASCADE, related_name="+")

    class Meta:
        verbose_name = "PIN"

    def __str__(self) -> str:
        return f"PIN of {self.contact}"


class Refusal(AgencyRow):
    """A try at activating that rang nobody. What was tried is never kept."""

    class Reason(models.TextChoices):
        CODE_WORD = "code_word", "Wrong code word"
        PIN = "pin", "Wrong PIN"
        NOT_DESIGNATED = "not_designated", "Not a designated official"
        TOO_MANY = "too_many", "Too many wrong tries"

    official = models.ForeignKey(Contact, models.SET_NULL, null=True, related_name="+")
    caller = models.CharField(max_length=200, help_text="The user, or the calling number.")
    reason = models.CharField(max_length=14, choices=Reason)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = "refused activation"
        indexes = [models.Index(fields=["caller", "at"])]

    def __str__(self) -> str:
        return f"{self.get_reason_display()} from {self.caller}"


class Statement(AgencyRow):
    """A draft that waits for an official. Nothing is broadcast until one activates with it."""

    network = models.ForeignKey(Network, models.CASCADE, related_name="statements")
    mode = models.CharField(max_length=5, choices=Mode)
    text = models.TextField()
    reference = models.CharField(max_length=100, blank=True, db_index=True)
    page = models.ForeignKey(Notification, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()

    class Meta:
        verbose_name = "drafted statement"

    def __str__(self) -> str:
        return f"Statement {self.pk}"
