from typing import Any

from rest_framework import serializers
from rest_framework.serializers import CharField, ChoiceField, IntegerField

from directory.base.rest.serializers import ById, Strict
from directory.models import Contact
from notifications.channels.errors import explain
from notifications.compose.followups import CORRECTIONS
from notifications.compose.requests import ChoiceSerializer, channel_list, translation_map
from notifications.models import Answer, Delivery, Event, Notification, Recipient


class NamedSerializer(serializers.Serializer[Any]):
    id = IntegerField()
    name = CharField()


class CountsSerializer(serializers.Serializer[Any]):
    recipients = IntegerField()
    reached = IntegerField(help_text="Confirmed plus delivered.")
    confirmed = IntegerField()
    delivered = IntegerField()
    voicemail = IntegerField()
    accepted = IntegerField(help_text="Taken by the provider, with no receipt to come.")
    failed = IntegerField()
    pending = IntegerField()


class CountedChoiceSerializer(ChoiceSerializer):
    number = IntegerField()
    count = IntegerField(help_text="People who gave it, to this send or to a resend.")


class NotificationSerializer(serializers.ModelSerializer[Notification]):
    acknowledged_by = NamedSerializer(allow_null=True)
    counts = CountsSerializer()
    choices = CountedChoiceSerializer(many=True, source="counted_choices")
    created_by = CharField(allow_null=True)

    class Meta:
        model = Notification
        exclude = [
            "agency",
            "priority",
            "tally",
            "untidy",
            "good_attempts",
            "failed_attempts",
            "in_bulk_lane",
        ]


class EventSerializer(serializers.ModelSerializer[Event]):
    class Meta:
        model = Event
        exclude = ["notification"]


class RecipientSerializer(serializers.ModelSerializer[Recipient]):
    class Meta:
        model = Recipient
        exclude = ["notification"]


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    reason = serializers.SerializerMethodField()

    class Meta:
        model = Delivery
        exclude = [
            "notification",
            "lane",
            "lease_until",
            "check_at",
            "waits",
            "place",
            "member",
            "excused",
        ]

    def get_reason(self, delivery: Delivery) -> str:
        return explain(delivery.error) if delivery.error else ""


class TextPreviewSerializer(serializers.Serializer[Any]):
    sms = CharField()
    segments = IntegerField()


class PreviewSerializer(serializers.Serializer[Any]):
    kind = CharField()
    recipients = IntegerField()
    names = serializers.ListField(
        child=CharField(), help_text="The first few; none for a call-out."
    )
    added = IntegerField(required=False, help_text="Of an update: those new to its thread.")
    unreachable = IntegerField()
    without_location = IntegerField()
    by_channel = serializers.DictField(child=IntegerField())
    by_city = serializers.DictField(child=IntegerField())
    texts = serializers.DictField(child=TextPreviewSerializer())
    choices = ChoiceSerializer(many=True)
    segments = IntegerField()
    cost = serializers.FloatField(allow_null=True)
    estimated_seconds = IntegerField()
    finishes_at = serializers.DateTimeField()
    expires_at = serializers.DateTimeField()
    needs_approval = serializers.BooleanField()
    approval_reason = CharField()
    warnings = serializers.ListField(child=CharField())
    missing = serializers.ListField(
        child=CharField(), help_text="The parts of a complete warning that its text seems to lack."
    )


class ReasonSerializer(Strict):
    reason = CharField(max_length=1000, default="", allow_blank=True)


class AnswerSerializer(Strict):
    contact = ById(queryset=Contact.objects)
    answer = ChoiceField(Answer.choices, default=Answer.ACKNOWLEDGED)
    via = ChoiceField(
        ["radio", "phone", "person", "app"],
        required=False,
        help_text="Default: radio. It must be given to record someone else's approval.",
    )


class CorrectionSerializer(Strict):
    kind = ChoiceField(list(CORRECTIONS), default="retraction")
    text = CharField(required=False, help_text="Default: a sentence that quotes the original.")
    translations = translation_map()


class ResendSerializer(Strict):
    channels = channel_list(required=False)


class OutcomeSerializer(serializers.Serializer[Any]):
    outcome = ChoiceField(Recipient.Outcome.choices)
