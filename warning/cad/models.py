import re
from typing import Any

from auditlog.registry import auditlog
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from directory.models import AgencyRow
from directory.sites.models import Facility
from notifications.mail.inbound import address_of, new_key
from notifications.models import Mode
from warning.cad.parsing import FIELDS, slots
from warning.cad.words.phrases import terms_in
from warning.cad.words.vocabulary import vocabulary
from warning.procedures.models import Situation

MAILBOX = "cad"


class Incident(AgencyRow):
    class Request(models.TextChoices):
        RESPOND = "respond", "Another agency asks us to respond"
        NOTIFY = "notify", "Another agency asks only that we be told"

    mode = models.CharField(max_length=5, choices=Mode)
    number = models.CharField(max_length=60, blank=True, help_text="A repeated one is an update.")
    nature = models.CharField(max_length=200, blank=True)
    situation = models.ForeignKey(Situation, models.SET_NULL, null=True, blank=True)
    request = models.CharField(max_length=7, choices=Request, blank=True)
    address = models.CharField(max_length=300, blank=True)
    city = models.CharField(max_length=100, blank=True)
    text = models.TextField(blank=True)
    facts = models.JSONField(default=dict, blank=True, help_text="Answers to its questions.")
    facility = models.ForeignKey(Facility, models.SET_NULL, null=True, editable=False)
    unread = models.BooleanField("could not be parsed", default=False, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False, db_index=True)
    closed_at = models.DateTimeField(null=True, editable=False)
    place = models.CharField(max_length=200, blank=True, help_text="A business's or site's name.")

    class Meta:
        indexes = [models.Index(fields=["agency", "number"])]

    def __str__(self) -> str:
        what = self.situation.name if self.situation else self.nature or "Incident"
        where = ", ".join(filter(None, [self.address, self.city]))
        where = f"{where} ({self.place})" if where and self.place else where or self.place
        return f"{what} at {where}" if where else what

    @property
    def reference(self) -> str:
        return f"incident:{self.pk}"


class UnmatchedNature(Incident):
    """Gives the list of natures that met no procedure its place in admin."""

    class Meta:
        proxy = True


def nature_key(nature: str) -> str:
    """Equal for natures that differ only in case and punctuation."""
    return " ".join(re.findall(r"[^\W_]+|[<>]", nature.casefold()))


class Synonym(AgencyRow):
    """An agency's own words for a situation or a facility, or for nothing that matters."""

    class Scope(models.TextChoices):
        ANYWHERE = "anywhere", "In the nature or the narrative"
        NATURE = "nature", "In the nature"
        WHOLE = "whole", "As the whole nature"

    words = models.CharField(
        max_length=200, help_text="Like “grain elevator”, “derail*” or “ferry + fire|sinking”."
    )
    scope = models.CharField("look for them", max_length=8, choices=Scope, default=Scope.ANYWHERE)
    situation = models.ForeignKey(Situation, models.CASCADE, null=True, blank=True)
    facility = models.ForeignKey(
        Facility, models.CASCADE, null=True, blank=True, help_text="If they are its other name."
    )
    routine = models.BooleanField(
        default=False, help_text="These words are no reason to page. Others on the page still are."
    )

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["agency", "words"], name="one_synonym")]

    def __str__(self) -> str:
        return self.words

    def clean(self) -> None:
        if [self.situation_id, self.facility_id, self.routine or None].count(None) != 2:
            raise ValidationError("Choose one of a situation, a facility and routine.")
        if self.facility_id and self.scope != self.Scope.ANYWHERE:
            raise ValidationError({"scope": "A facility's name is looked for anywhere."})
        if self.scope == self.Scope.WHOLE:
            return
        if self.routine and (self.scope == self.Scope.NATURE or re.search("[+~@!]", self.words)):
            raise ValidationError(
                "Routine words are a whole nature, or one plain phrase to pass over anywhere."
            )
        if not all(re.search("[A-Za-z0-9#]", part) for part in re.split("[+~]", self.words)):
            raise ValidationError({"words": "Give a word, and one on each side of any + or ~."})
        if unknown := terms_in(self.words) - set(vocabulary().terms):
            lists = ", ".join(sorted(vocabulary().terms))
            raise ValidationError({"words": f"There is no list “{min(unknown)}”. Use: {lists}."})

    @property
    def ignored(self) -> bool:
        return self.routine and self.scope == self.Scope.ANYWHERE

    def is_nature(self, nature: str) -> bool:
        return self.scope == self.Scope.WHOLE and nature_key(self.words) == nature_key(nature)


def validate_pattern(pattern: str) -> None:
    names = slots(pattern)
    if set(names) - {*FIELDS, ""} or not {"nature", "address"} <= set(names):
        raise ValidationError(f"Use {{nature}}, {{address}}, any of {', '.join(FIELDS)}, and {{}}.")


def validate_labels(labels: Any) -> None:
    if not isinstance(labels, dict) or not all(
        name in (*FIELDS, "house", "")
        and isinstance(found, list)
        and all(isinstance(label, str) and label.strip(": ") for label in found)
        for name, found in labels.items()
    ):
        raise ValidationError(
            f'Give labels for {", ".join(FIELDS)}, like {{"nature": ["Problem"]}}.'
        )


class Source(AgencyRow):
    """A CAD system that sends us email."""

    name = models.CharField(max_length=100)
    mode = models.CharField(max_length=5, choices=Mode, help_text="Drill for a training system.")
    pattern = models.TextField(
        blank=True,
        max_length=1000,
        validators=[validate_pattern],
        help_text="For fields in a fixed order, like {nature};{address};{};{text}. {} skips one.",
    )
    labels = models.JSONField(
        default=dict,
        blank=True,
        validators=[validate_labels],
        help_text='Labels beyond the usual ones, like {"nature": ["Problem"]}.',
    )
    key = models.CharField(max_length=64, unique=True, default=new_key, editable=False)

    class Meta:
        verbose_name = "CAD source"

    def __str__(self) -> str:
        return self.name

    @property
    def address(self) -> str:
        return address_of(MAILBOX, self.key)


class Layout(AgencyRow):
    """One way in which CAD lays out a page. Mail from any of the agency's sources may have it."""

    name = models.CharField(max_length=100)
    pattern = models.TextField(blank=True, max_length=2000, validators=[validate_pattern])
    labels = models.JSONField(default=dict, blank=True, validators=[validate_labels])

    class Meta:
        ordering = ["id"]
        verbose_name = "CAD layout"
        constraints = [models.UniqueConstraint(fields=["agency", "name"], name="one_layout")]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if bool(self.pattern) == bool(self.labels):
            raise ValidationError("Give either a pattern or labels.")


auditlog.register(Layout)
auditlog.register(Synonym)
auditlog.register(Source, exclude_fields=["key"])
