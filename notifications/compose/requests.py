"""The body of a request to send, as the API and the console both give it."""

from datetime import datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from rest_framework import serializers
from rest_framework.serializers import CharField, ChoiceField, IntegerField, ListField

from directory.base.rest.serializers import Strict
from directory.models import Channel, Membership
from notifications.audience.area import AREA_KEYS
from notifications.compose.audiences import (
    MAX_ID,
    AudienceSerializer,
    FirstAudienceSerializer,
    with_areas_drawn,
)
from notifications.compose.drafts import MAX_TEXT, Draft
from notifications.content import parts
from notifications.models import Mode, Notification, Policy, Recording, Template
from notifications.models.content import validate_translations
from notifications.models.policy import MAX_WITHIN

MAX_LIFETIME = 7 * 86_400
MAX_AHEAD = timedelta(days=90)
# A call keeps 8 for another message, 9 to repeat, and 0 for help.
MAX_CHOICES, MAX_CHOICE = 7, 60


def channel_list(**options: Any) -> ListField:
    return ListField(child=ChoiceField(Channel.choices), min_length=1, max_length=3, **options)


def translation_map() -> serializers.DictField:
    text = CharField(max_length=MAX_TEXT)
    return serializers.DictField(child=text, required=False, validators=[validate_translations])


def _seconds(most: int, **options: Any) -> IntegerField:
    return IntegerField(min_value=1, max_value=most, **options)


class StepSerializer(Strict):
    to = AudienceSerializer(required=False, help_text="Default: those who have not answered.")
    channels = channel_list(required=False)
    within = _seconds(MAX_WITHIN, required=False)


class AckSerializer(Strict):
    within = _seconds(MAX_WITHIN, default=300)
    need = ChoiceField(Notification.Need.choices, default=Notification.Need.ONE)
    then = serializers.ListSerializer[Any](child=StepSerializer(), required=False, max_length=20)


class ChoiceSerializer(Strict):
    """Its text alone will do, as a string."""

    text = CharField(max_length=MAX_CHOICE)
    translations = serializers.DictField(
        child=CharField(max_length=MAX_CHOICE), required=False, validators=[validate_translations]
    )
    help = serializers.BooleanField(
        required=False, help_text="Whoever gives it is put in the inbox. Default: by its words."
    )

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value({"text": data} if isinstance(data, str) else data)


class UpdateSerializer(Strict):
    """What is left out is as in the last message, and `to` adds to its audience."""

    text = CharField(max_length=MAX_TEXT, required=False)
    translations = translation_map()
    subject = CharField(max_length=200, required=False, allow_blank=True)
    details = CharField(max_length=50_000, required=False, allow_blank=True)
    choices = serializers.ListSerializer[Any](
        child=ChoiceSerializer(),
        required=False,
        max_length=MAX_CHOICES,
        help_text="Numbered answers to a question that the text asks.",
    )
    template = CharField(max_length=100, required=False)
    values = serializers.DictField(child=CharField(max_length=1000), required=False)
    translated_values = serializers.DictField(
        child=serializers.DictField(child=CharField(max_length=1000)),
        required=False,
        help_text="The values again, by language. Default: as given, but for a well-known hazard.",
    )
    recording = _seconds(MAX_ID, required=False, help_text="Played by calls in place of the text.")
    channels = channel_list(required=False)
    to = FirstAudienceSerializer(required=False)
    expires_in = _seconds(MAX_LIFETIME, required=False)
    until_lifted = serializers.BooleanField(
        required=False,
        help_text="It stands after its sending ends. Default: true for an emergency to an area.",
    )

    def faults(self, attrs: Any) -> dict[str, str]:
        faults = {}
        if ("text" in attrs) == ("template" in attrs):
            faults["text"] = "Give either text or template."
        if attrs.get("translations") and "template" in attrs:
            faults["translations"] = "Give either translations or template."
        if {"values", "translated_values"} & set(attrs) and "template" not in attrs:
            faults["values"] = "These fill a template, and none is named."
        return faults

    def validate(self, attrs: Any) -> Any:
        if faults := self.faults(attrs):
            raise serializers.ValidationError(faults)
        return attrs


class SendSerializer(UpdateSerializer):
    """A page, notice or call-out."""

    mode = ChoiceField(Mode.choices)
    ack = AckSerializer(required=False, allow_null=True)
    policy = CharField(
        max_length=100, required=False, help_text="In place of to, channels and ack."
    )
    category = ChoiceField(Notification.Category.choices, required=False)
    strategy = ChoiceField(Notification.Strategy.choices, required=False)
    confirm_within = _seconds(3600, required=False)
    send_at = serializers.DateTimeField(required=False)
    reference = CharField(max_length=100, required=False, allow_blank=True)

    def validate_send_at(self, when: datetime) -> datetime:
        if not -timedelta(minutes=5) < when - timezone.now() < MAX_AHEAD:
            raise serializers.ValidationError(f"Choose a time in the next {MAX_AHEAD.days} days.")
        return when

    def faults(self, attrs: Any) -> dict[str, str]:
        faults = super().faults(attrs)
        for name in ("to", "channels"):
            given = [key in attrs for key in (name, "policy")]
            if all(given) or not (any(given) or "template" in attrs):
                faults[name] = f"Give either {name} or policy."
        if attrs.get("ack") and "policy" in attrs:
            faults["ack"] = "Give either ack or policy."
        if attrs.get("strategy") == "in_order" and (attrs.get("ack") or "policy" in attrs):
            faults["strategy"] = "A page follows its steps instead."
        return faults


def read_draft(by: Membership, body: Any) -> Draft:
    """Raises DRF's ValidationError for the body's form, and Django's for what it names."""
    fields = read_fields(by, SendSerializer(data=body))
    if (slug := body.get("template")) and "policy" not in fields:
        template = Template.objects.get(agency=by.agency, slug=str(slug).strip())
        for name, usual in (("to", template.audience), ("channels", template.channels)):
            if not (name in fields or usual):
                raise ValidationError({name: f"Give {name}, since the template has none."})
            fields.setdefault(name, usual)
    to_an_area = any(key in fields.get("to", {}) for key in AREA_KEYS)
    fields.setdefault("until_lifted", to_an_area and fields.get("category") != "routine")
    return Draft(agency=by.agency, by=by, **fields)


def read_fields(by: Membership, reader: UpdateSerializer) -> dict[str, Any]:
    """Those of a draft."""
    reader.is_valid(raise_exception=True)
    fields = dict(reader.validated_data)
    for name, rows, key in (
        ("policy", Policy.objects.all(), "slug"),
        ("template", Template.objects.all(), "slug"),
        ("recording", Recording.objects.filter(sendable=True), "pk"),
    ):
        if name in fields:
            row = rows.filter(agency=by.agency, **{key: fields[name]}).first()
            if row is None:
                raise ValidationError({name: f"There is no {name} “{fields[name]}”."})
            fields[name] = row
    if "to" in fields:
        fields["to"] = with_areas_drawn(by.agency, fields["to"])
    if template := fields.pop("template", None):
        values, given = fields.pop("values", {}), fields.pop("translated_values", {})
        translated, fields["doubts"] = _translated(template, values, given)
        fields = template.filled(values, translated) | fields
        fields["subject"] = fields["subject"][:200]
    return fields


def _translated(
    template: Template, values: dict[str, str], given: dict[str, dict[str, str]]
) -> tuple[dict[str, dict[str, str]], list[str]]:
    """The values for each of its languages, and a warning for each that is left in English."""
    if extra := sorted(set(given) - set(template.translations)):
        raise ValidationError({"translated_values": f"The template has no {extra[0]} version."})
    found, doubts = {}, []
    for code in template.translations:
        known = {name: parts.translated(value, code) for name, value in values.items()}
        found[code] = {name: words for name, words in known.items() if words} | given.get(code, {})
        doubts += [
            f"The {code} version has “{value}” in English."
            for name, value in values.items()
            if name not in found[code] and not parts.is_a_name(value)
        ]
    return found, doubts
