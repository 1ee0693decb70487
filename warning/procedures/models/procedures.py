"""The plan, as admins edit it."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from directory.models import AgencyRow
from warning.procedures.facts.conditions import facts_named, validate_conditions
from warning.procedures.facts.triggers import FACTS


def _conditions() -> Any:
    return models.JSONField(
        "conditions",
        default=dict,
        blank=True,
        validators=[validate_conditions],
        help_text='Like {"level": "warning"}. A fact that is not known passes.',
    )


class Authority(models.TextChoices):
    AUTOMATIC = "automatic"
    DISPATCHER = "dispatcher", "Waits for the dispatcher"
    OFFICIAL = "official", "Waits for an official, who is paged"


class Procedure(AgencyRow):
    slug = models.SlugField()
    name = models.CharField(max_length=200)
    trigger = models.CharField(max_length=20, choices=[(kind, kind) for kind in FACTS])
    when = _conditions()
    enabled = models.BooleanField(default=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["agency", "slug"], name="one_procedure")]

    def __str__(self) -> str:
        return self.name


class Step(models.Model):
    procedure = models.ForeignKey(Procedure, models.CASCADE, related_name="steps")
    position = models.PositiveSmallIntegerField("order", default=0)
    name = models.CharField(max_length=200)
    section = models.CharField(max_length=200, help_text="Where the plan says so.")
    action = models.CharField(max_length=20)
    params = models.JSONField("details", default=dict, blank=True)
    when = _conditions()
    authority = models.CharField(max_length=10, choices=Authority, default=Authority.AUTOMATIC)
    officials = models.JSONField(
        default=dict, blank=True, help_text='Who may authorize it, like {"groups": ["chiefs"]}.'
    )
    act_after = models.PositiveIntegerField(
        null=True,
        blank=True,
        help_text="Seconds after which, if no official has answered, the dispatcher must act.",
    )
    enabled = models.BooleanField(default=True)

    class Meta:
        ordering = ["position", "id"]

    def __str__(self) -> str:
        return self.name

    def get_additional_data(self) -> dict[str, str]:
        return {"of": f"steps:{self.procedure_id}"}


def validate_questions(questions: Any) -> None:
    if not isinstance(questions, dict) or not all(
        name.isidentifier() and name.islower() and isinstance(label, str)
        for name, label in questions.items()
    ):
        raise ValidationError('Give a label for each fact, like {"gallons": "Gallons spilt"}.')


class Situation(AgencyRow):
    """A kind of incident that the plan lists: a CAD nature code, or one for the dispatcher."""

    class Response(models.TextChoices):
        DISPATCH = "dispatch", "The on-call official is dispatched"
        NOTIFY = "notify", "The on-call official is notified"
        OTHER = "other", "Only its own procedures apply"

    slug = models.SlugField()
    name = models.CharField(max_length=200)
    code = models.CharField("CAD nature code", max_length=20, blank=True, help_text="Like 1HZ**.")
    response = models.CharField(max_length=8, choices=Response, default=Response.NOTIFY)
    guidance = models.TextField(blank=True, help_text="Shown to the dispatcher, and searched.")
    questions = models.JSONField(default=dict, blank=True, validators=[validate_questions])
    when = _conditions()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["agency", "slug"], name="one_situation")]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        try:
            unknown = facts_named(self.when) - {*self.questions, *FACTS["incident"].split()}
        except (ValidationError, TypeError):
            return  # The fields' own validators say why.
        if unknown:
            raise ValidationError({"when": f"No question gives: {', '.join(sorted(unknown))}."})
