"""What an operational area's plan lays down."""

import calendar

from auditlog.registry import auditlog
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils import timezone

from directory.formats.addresses import read_address
from directory.models import AgencyRow, Channel, Point
from directory.sites.models import Notifier, Station
from notifications.models.content import placeholders, validate_placeholders

PRIMARIES = (Station.Designation.LP1, Station.Designation.LP2)
SCRIPT_BLANKS = {"kind", "system", "origin", "place"}


def validate_test_script(text: str) -> None:
    validate_placeholders(text)
    if placeholders(text) - SCRIPT_BLANKS:
        raise ValidationError(f"The placeholders are: {', '.join(sorted(SCRIPT_BLANKS))}.")


def _choices(words: str) -> list[tuple[str, str]]:
    return [(word, word) for word in words.split()]


class AreaPlan(AgencyRow):
    network = models.SlugField(help_text="The stations of this network take part.")
    area_name = models.CharField(max_length=100, help_text="As the test script says it.")
    state_name = models.CharField(max_length=50)
    opening = models.CharField(max_length=200, help_text="Begins every message.")
    closing = models.CharField(max_length=200, help_text="Ends every message.")
    test_opening = models.TextField(
        max_length=1000,
        validators=[validate_test_script],
        help_text="The monthly test's script. It may use {kind}, {system}, {origin} and {place}.",
    )
    test_closing = models.CharField(max_length=200, validators=[validate_test_script])
    confirm_seconds = models.PositiveSmallIntegerField(
        default=240,
        validators=[MinValueValidator(1), MaxValueValidator(900)],
        help_text="How long a local primary has to confirm before the other is asked.",
    )
    relay_minutes = models.PositiveSmallIntegerField(default=15, validators=[MinValueValidator(1)])
    test_relay_minutes = models.PositiveSmallIntegerField(
        default=60, validators=[MinValueValidator(1)]
    )
    test_rotation = models.ManyToManyField(
        Notifier, blank=True, help_text="They take the counties' monthly tests in turn, by name."
    )
    cap_sender = models.CharField(
        "CAP sender",
        max_length=100,
        blank=True,
        validators=[RegexValidator(r"^[\w.@+-]+\Z", "Use a name like eas@example.org.")],
        help_text="If empty, the agency's slug at this server's name.",
    )
    # No test is called missed from before this.
    kept_since = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        verbose_name = "EAS plan"
        constraints = [models.UniqueConstraint(fields=["agency"], name="one_eas_plan")]

    def __str__(self) -> str:
        return self.area_name

    def stations(self) -> models.QuerySet[Station]:
        rows = Station.objects.filter(agency=self.agency_id, network=self.network)
        return rows.exclude(designation=Station.Designation.NN)

    def primaries(self) -> models.QuerySet[Station]:
        return self.stations().filter(designation__in=PRIMARIES).order_by("designation", "pk")


class EventCode(AgencyRow):
    """One entry of the area's allow-list, with what CAP says of such an event."""

    code = models.CharField(
        max_length=3, validators=[RegexValidator(r"^[A-Z]{3}\Z", "Use three capitals, like HMW.")]
    )
    name = models.CharField(max_length=60)
    warning = models.BooleanField(
        default=True, help_text="Stations must carry it. Otherwise it is optional, and not chased."
    )
    category = models.CharField(
        max_length=9,
        default="Safety",
        choices=_choices(
            "Geo Met Safety Security Rescue Fire Health Env Transport Infra CBRNE Other"
        ),
    )
    urgency = models.CharField(
        max_length=9, default="Immediate", choices=_choices("Immediate Expected Future Unknown")
    )
    severity = models.CharField(
        max_length=8, default="Severe", choices=_choices("Extreme Severe Moderate Minor Unknown")
    )
    certainty = models.CharField(
        max_length=8, default="Likely", choices=_choices("Observed Likely Possible Unknown")
    )

    class Meta:
        ordering = ["code"]
        constraints = [models.UniqueConstraint(fields=["agency", "code"], name="one_event_code")]

    def __str__(self) -> str:
        return f"{self.code} {self.name}"


class RotaMonth(AgencyRow):
    class Source(models.TextChoices):
        COUNTY = "county", "County EOC"
        STATION = "station", "Station staff"
        EITHER = "either", "Station staff or county EOC"
        STATE = "state", "State EOC"

    month = models.PositiveSmallIntegerField(choices=list(enumerate(calendar.month_name))[1:])
    daytime = models.BooleanField(
        default=False, help_text="From 8:30 AM to sunset. Otherwise from sunset to 8:30 AM."
    )
    station = models.CharField(max_length=4, choices=Station.Designation)
    source = models.CharField(max_length=7, choices=Source)
    notifier = models.ForeignKey(
        Notifier,
        models.SET_NULL,
        null=True,
        blank=True,
        help_text="Who originates it, if not the next county in turn.",
    )
    at = models.TimeField(null=True, blank=True, help_text="The set time of a statewide test.")
    notes = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["month"]
        verbose_name = "monthly test"
        constraints = [models.UniqueConstraint(fields=["agency", "month"], name="one_rota_month")]

    def __str__(self) -> str:
        return self.get_month_display()


class Line(AgencyRow):
    """The number of a station's EAS equipment: the only kind of phone that is played tones.

    It is no contact's point, so no group, page or call-out can ever ring it.
    """

    station = models.OneToOneField(Station, models.CASCADE, related_name="eas_line")
    number = models.CharField(
        max_length=40, help_text="Answered by equipment alone. It will be played real EAS tones."
    )
    digits = models.CharField(
        max_length=20,
        blank=True,
        validators=[RegexValidator(r"^[0-9#*wW]+\Z", "Use digits, # and *; w is a short pause.")],
        help_text="Keyed once it answers, if the equipment wants an access code.",
    )
    invented = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = "EAS line"

    def __str__(self) -> str:
        return f"{self.station}'s EAS line" + (" (invented)" if self.invented else "")

    def clean(self) -> None:
        if hasattr(self, "station") and self.station.designation not in PRIMARIES:
            raise ValidationError({"station": "Only an LP-1 or LP-2 station has an EAS line."})
        if not self.number:
            return
        try:
            self.number, extension = read_address(Channel.VOICE, self.number)
        except ValidationError as error:
            raise ValidationError({"number": error.messages}) from None
        self.digits = self.digits or extension
        if owner := self.also_rings():
            message = f"This number is listed for {owner}. An EAS line needs a number of its own."
            raise ValidationError({"number": message})

    def also_rings(self) -> str:
        """Who in the directory has the same number, and so might hear the tones."""
        point = Point.objects.filter(contact__agency=self.agency_id, address=self.number).first()
        return str(point.contact) if point else ""


auditlog.register(AreaPlan, m2m_fields={"test_rotation"})
auditlog.register(EventCode)
auditlog.register(RotaMonth)
auditlog.register(Line, mask_fields=["digits"])
