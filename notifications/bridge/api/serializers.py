from typing import Any

from rest_framework import serializers

from directory.base.rest.serializers import ById, BySlug, Strict
from directory.models import Contact, Group
from notifications.bridge.activation.statements import MAX_TEXT
from notifications.bridge.flow.roll import roll_from
from notifications.bridge.models import (
    Bridge,
    BridgeEvent,
    Leg,
    Network,
    Refusal,
    Seat,
    Speaker,
    Statement,
)
from notifications.models import Mode


class ActivationSerializer(Strict):
    mode = serializers.ChoiceField(Mode.choices)
    network = BySlug(queryset=Network.objects.all(), required=False)
    group = BySlug(queryset=Group.objects.all(), required=False)
    code_word = serializers.CharField(required=False, max_length=500, write_only=True)
    official = ById(queryset=Contact.objects.all(), required=False)
    text = serializers.CharField(default="", max_length=MAX_TEXT)
    statement = ById(queryset=Statement.objects.all(), required=False)
    authority = serializers.CharField(required=False, max_length=120)

    def validate(self, attrs: Any) -> Any:
        if ("network" in attrs) == ("group" in attrs):
            raise serializers.ValidationError({"network": "Name either a network or a group."})
        if "network" in attrs:
            wrong = {
                n: "A network needs this." for n in ("code_word", "official") if n not in attrs
            }
        else:
            spare = attrs.keys() & {"code_word", "statement", "authority"}
            wrong = dict.fromkeys(sorted(spare), "This is for a network, not a group.")
        if wrong:
            raise serializers.ValidationError(wrong)
        return attrs


class StartSerializer(Strict):
    speaker = serializers.ChoiceField(Speaker.choices, required=False)


class AiredSerializer(Strict):
    contact = ById(queryset=Contact.objects.all())
    aired = serializers.BooleanField(default=True)


class LegSerializer(serializers.ModelSerializer[Leg]):
    in_room = serializers.SerializerMethodField()
    aired = serializers.BooleanField(source="airing.aired", allow_null=True, read_only=True)
    aired_at = serializers.SerializerMethodField()

    class Meta:
        model = Leg
        fields = (
            *("id", "contact", "name", "is_official", "state", "reason", "in_room"),
            *("joined_at", "ready_at", "heard", "aired", "aired_at"),
        )

    def get_in_room(self, leg: Leg) -> bool:
        return leg.seat == Seat.TAKEN

    def get_aired_at(self, leg: Leg) -> str | None:
        airing = leg.airing
        at = airing.at if airing and airing.aired else None
        return serializers.DateTimeField().to_representation(at) if at else None


class BridgeSerializer(serializers.ModelSerializer[Bridge]):
    network = serializers.CharField(source="network.slug", allow_null=True, read_only=True)
    group = serializers.CharField(source="group.slug", allow_null=True, read_only=True)
    recording = serializers.URLField(source="recording.url", allow_null=True, read_only=True)
    reference = serializers.CharField(read_only=True)
    counts = serializers.SerializerMethodField()
    legs = LegSerializer(many=True)

    class Meta:
        model = Bridge
        fields = (
            *("id", "mode", "state", "name", "network", "group", "two_way", "origin", "text"),
            *("script", "statement", "supersedes", "speaker", "recording", "reference"),
            *("activated_by", "created_at", "starts_by", "started_at", "ends_by", "ended_at"),
            *("counts", "legs"),
        )

    def get_counts(self, bridge: Bridge) -> dict[str, int]:
        return roll_from(list(bridge.legs.all())).counts


class BridgeEventSerializer(serializers.ModelSerializer[BridgeEvent]):
    class Meta:
        model = BridgeEvent
        fields = ("id", "at", "kind", "text", "actor")


class NetworkSerializer(serializers.ModelSerializer[Network]):
    officials = serializers.SerializerMethodField()
    stations = serializers.SerializerMethodField()

    class Meta:
        model = Network
        fields = ("slug", "name", "script", "start_within", "officials", "stations")

    def get_officials(self, network: Network) -> list[dict[str, Any]]:
        return [{"id": one.pk, "name": str(one)} for one in network.designated()]

    def get_stations(self, network: Network) -> list[dict[str, Any]]:
        return [{"id": one.pk, "name": str(one)} for one in network.stations()]


class StatementSerializer(serializers.ModelSerializer[Statement]):
    network = serializers.CharField(source="network.slug", read_only=True)

    class Meta:
        model = Statement
        fields = ("id", "network", "mode", "text", "reference", "created_at", "expires_at")


class RefusalSerializer(serializers.ModelSerializer[Refusal]):
    class Meta:
        model = Refusal
        fields = ("id", "at", "official", "caller", "reason")
