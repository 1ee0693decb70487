from typing import Any

from rest_framework import serializers

from directory.base.rest.serializers import AgencySerializer, BySlug
from directory.base.rest.views import AgencyModelViewSet, AgencyReadViewSet
from directory.models import Group, Place
from notifications.compose.policies import set_steps
from notifications.compose.requests import StepSerializer
from notifications.models import Policy, Reply, Template


class Steps(serializers.ListSerializer[Any]):
    def to_representation(self, data: Any) -> list[Any]:
        return [step.as_step() for step in data.all()]


class PolicySerializer(AgencySerializer):
    steps = Steps(child=StepSerializer(), max_length=21)

    class Meta:
        model = Policy
        exclude = ["agency"]

    def create(self, validated_data: Any) -> Policy:
        return self.update(Policy(), validated_data)

    def update(self, instance: Policy, validated_data: Any) -> Policy:
        steps = validated_data.pop("steps", None)
        super().update(instance, validated_data)
        if steps is not None:
            set_steps(instance, steps)
        return instance


class PolicyViewSet(AgencyModelViewSet):
    queryset = Policy.objects.all()
    serializer_class = PolicySerializer
    lookup_field = "slug"


class TemplateSerializer(AgencySerializer):
    placeholders = serializers.ListField(child=serializers.CharField(), read_only=True)
    places = BySlug(queryset=Place.objects, many=True, required=False)
    groups = BySlug(queryset=Group.objects, many=True, required=False)

    class Meta:
        model = Template
        exclude = ["agency"]


class TemplateViewSet(AgencyModelViewSet):
    queryset = Template.objects.all()
    serializer_class = TemplateSerializer
    lookup_field = "slug"


class ReplySerializer(AgencySerializer):
    class Meta:
        model = Reply
        fields = ["id", "provider_id", "sender", "to", "body", "received_at", "read_as"]


class ReplyViewSet(AgencyReadViewSet):
    """Every text that people sent us, newest first."""

    queryset = Reply.objects.all()
    serializer_class = ReplySerializer
    filterset_fields = ["read_as", "sender"]
    page_order = "-id"
