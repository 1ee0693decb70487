"""The body of a request to send, as the API and the console both give it."""

from datetime import datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from rest_framework import serializers
from rest_framework.serializers import CharField, ChoiceField, IntegerField, ListField

from directory.base.rest.serializers import Strict
from directory.formats.geometry import read_area
from directory.models import Channel, Membership
from notifications.compose.drafts import MAX_TEXT, Draft
from notifications.models import Mode, Notification, Policy, Recording, Template
from notifications.models.content import validate_translations
from notifications.models.policy import MAX_WITHIN

MAX_LIFETIME = 7 * 86_400
MAX_AHEAD = timedelta(days=90)
MAX_ID = 2**63 - 1
# A call keeps 8 for another message, 9 to repeat, and 0 for help.
MAX_CHOICES, MAX_CHOICE = 7, 60


def channel_list(**options: Any) -> ListField:
    return ListField(child=ChoiceField(Channel.choices), min_length=1, max_length=3, **options)


def translation_map() -> serializers.DictField:
    text = CharField(max_length=MAX_TEXT)
    return serializers.DictField(child=text, required=False, validators=[validate_translations])


def _slugs() -> ListField:
    return ListField(child=CharField(max_length=100), required=False, max_length=200)


def _seconds(most: int, **options: Any) -> IntegerField:
    return IntegerField(min_value=1, max_value=most, **options)


class SpotSerializer(Strict):
    latitude = serializers.FloatField(min_value=-89, max_value=89, required=False)
    longitude = serializers.FloatField(min_value=-180, max_value=180, required=False)
    facility = CharField(max_length=100, required=False, help_text="A facility's slug.")

    def validate(self, attrs: Any) -> Any:
        if set(attrs) - {"meters"} not in ({"facility"}, {"latitude", "longitude"}):
            raise serializers.ValidationError("Give a latitude and longitude, or a facility.")
        return attrs


class CircleSerializer(SpotSerializer):
    meters = serializers.FloatField(min_value=1, max_value=500_000, help_text="The radius.")


class AudienceSerializer(Strict):
    """Everyone who is named by any part, once."""

    on_call = _slugs()
    backup = _slugs()
    groups = _slugs()
    contacts = ListField(child=_seconds(MAX_ID), required=False, max_length=10_000)
    area = serializers.JSONField(required=False, validators=[read_area], help_text="GeoJSON.")
    circle = CircleSerializer(required=False)
    places = ListField(
        child=CharField(max_length=100), required=False, min_length=1, max_length=200
    )
    hazard = SpotSerializer(required=False, help_text="The nearest go first. Default: the center.")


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


class SendSerializer(Strict):
    mode = ChoiceField(Mode.choices)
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
    recording = _seconds(MAX_ID, required=False, help_text="Played by calls in place of the text.")
    channels = channel_list(required=False)
    to = AudienceSerializer(required=False)
    ack = AckSerializer(required=False, allow_null=True)
    policy = CharField(
        max_length=100, required=False, help_text="In place of to, channels and ack."
    )
    category = ChoiceField(Notification.Category.choices, required=False)
    strategy = ChoiceField(Notification.Strategy.choices, required=False)
    confirm_within = _seconds(3600, required=False)
    send_at = serializers.DateTimeField(required=False)
    expires_in = _seconds(MAX_LIFETIME, required=False)
    reference = CharField(max_length=100, required=False, allow_blank=True)

    def validate_send_at(self, when: datetime) -> datetime:
        if not -timedelta(minutes=5) < when - timezone.now() < MAX_AHEAD:
            raise serializers.ValidationError(f"Choose a time in the next {MAX_AHEAD.days} days.")
        return when

    def validate(self, attrs: Any) -> Any:
        faults = {}
        for instead, names in (("policy", ("to", "channels")), ("template", ("text",))):
            for name in names:
                if (name in attrs) == (instead in attrs):
                    faults[name] = f"Give either {name} or {instead}."
        for name, other in (("ack", "policy"), ("translations", "template")):
            if attrs.get(name) and other in attrs:
                faults[name] = f"Give either {name} or {other}."
        if "values" in attrs and "template" not in attrs:
            faults["values"] = "These fill a template, and none is named."
        if attrs.get("strategy") == "in_order" and (attrs.get("ack") or "policy" in attrs):
            faults["strategy"] = "A page follows its steps instead."
        if faults:
            raise serializers.ValidationError(faults)
        return attrs


def read_draft(by: Membership, body: Any) -> Draft:
    """Raises DRF's ValidationError for the body's form, and Django's for what it names."""
    reader = SendSerializer(data=body)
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
    if template := fields.pop("template", None):
        fields = template.filled(fields.pop("values", {})) | fields
        fields["subject"] = fields["subject"][:200]
    return Draft(agency=by.agency, by=by, **fields)
