from rest_framework import serializers

from directory.base.rest.serializers import ById, BySlug, Strict
from directory.sites.models import Station
from notifications.models import Mode, Recording
from warning.eas.area_plan.rules import MAX_LOCATIONS
from warning.eas.compose.drafts import MAX_TEXT
from warning.eas.formats import wea
from warning.eas.models import Entry, Message, Relay
from warning.eas.models.plan import PRIMARIES


def _locations(required: bool) -> serializers.ListField:
    code = serializers.CharField(max_length=20)
    return serializers.ListField(child=code, max_length=MAX_LOCATIONS, required=required)


class EasUpdateSerializer(Strict):
    text = serializers.CharField(max_length=MAX_TEXT, allow_blank=True, default="")
    event = serializers.CharField(max_length=20, required=False)
    locations = _locations(required=False)
    valid_minutes = serializers.IntegerField(required=False)
    recording = ById(queryset=Recording.objects.all(), required=False, allow_null=True)
    wea_short = serializers.CharField(max_length=wea.SHORT, allow_blank=True, required=False)
    wea_long = serializers.CharField(max_length=wea.LONG, allow_blank=True, required=False)


class EasSendSerializer(EasUpdateSerializer):
    mode = serializers.ChoiceField(Mode.choices)
    notifier = serializers.CharField(max_length=20, help_text="Its L-code.")
    event = serializers.CharField(max_length=20)
    locations = _locations(required=True)
    valid_minutes = serializers.IntegerField()
    originator = serializers.CharField(max_length=20, required=False)
    via = serializers.ChoiceField([*PRIMARIES], required=False)
    reference = serializers.CharField(max_length=100, allow_blank=True, required=False)


class EasRelaySerializer(serializers.ModelSerializer[Relay]):
    station = BySlug(read_only=True)
    status = serializers.CharField()

    class Meta:
        model = Relay
        fields = [
            "station",
            "name",
            "primary",
            "status",
            "aired_at",
            "reported_by",
            "failure",
            "page",
        ]


class EasPreviewSerializer(serializers.ModelSerializer[Message]):
    notifier = BySlug("code", read_only=True)
    script = serializers.CharField()

    class Meta:
        model = Message
        fields = [
            *("mode", "notifier", "event", "event_name", "rehearses", "locations", "area"),
            *("valid_minutes", "text", "script", "wea_short", "wea_long", "recording"),
            *("voice_seconds", "audio_missing", "relay_minutes"),
        ]


class EasMessageSerializer(EasPreviewSerializer):
    created_by = serializers.CharField(allow_null=True)
    relays = EasRelaySerializer(many=True)

    class Meta(EasPreviewSerializer.Meta):
        fields = [
            *("id", "header", "state", "problem", *EasPreviewSerializer.Meta.fields),
            *("replaces", "reference", "created_by", "approved_by", "handled_by", "created_at"),
            *("issued_at", "expires_at", "aired_at", "relay_due_at", "relays"),
        ]


class EasEntrySerializer(serializers.ModelSerializer[Entry]):
    class Meta:
        model = Entry
        fields = ["at", "text", "actor"]


class EasWaitingSerializer(Strict):
    message = serializers.IntegerField(source="message.pk")
    kind = serializers.CharField()
    text = serializers.CharField()


class EasReportSerializer(Strict):
    station = BySlug(queryset=Station.objects.all())
    aired = serializers.BooleanField(default=True)
    at = serializers.DateTimeField(required=False)


class EasNoteSerializer(Strict):
    note = serializers.CharField(max_length=500)


class EasLogSerializer(Strict):
    station = BySlug(queryset=Station.objects.all(), required=False)
    since = serializers.DateField(required=False)
    until = serializers.DateField(required=False)


class EasOriginalSerializer(Strict):
    original = serializers.BooleanField(default=False)
