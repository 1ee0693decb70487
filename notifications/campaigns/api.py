from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.routes import router
from directory.base.rest.serializers import BySlug, Strict
from directory.base.rest.views import AgencyReadViewSet
from directory.models import Channel, Group
from notifications.campaigns import asking
from notifications.campaigns.models import Campaign, Question


class NewCampaignSerializer(Strict):
    group = BySlug(queryset=Group.objects.all())
    channels = serializers.ListField(child=serializers.ChoiceField(Channel.choices), max_length=3)
    include_unconfirmed = serializers.BooleanField(default=False)


class CampaignSerializer(serializers.ModelSerializer[Campaign]):
    group: Any = serializers.SlugRelatedField("slug", read_only=True, allow_null=True)
    channels = serializers.ListField(child=serializers.CharField(), read_only=True)
    counts = serializers.DictField(child=serializers.IntegerField(), read_only=True)
    held_because = serializers.SerializerMethodField()
    created_by: Any = serializers.StringRelatedField(allow_null=True)

    class Meta:
        model = Campaign
        exclude = ["agency", "asked_up_to"]

    def get_held_because(self, campaign: Campaign) -> str:
        return asking.held_because(campaign)


class QuestionSerializer(serializers.ModelSerializer[Question]):
    name = serializers.CharField(source="contact", read_only=True)

    class Meta:
        model = Question
        exclude = ["campaign"]


class QuestionStateSerializer(serializers.Serializer[Any]):
    state = serializers.ChoiceField(Question.State.choices, required=False)


class CampaignViewSet(AgencyReadViewSet):
    """Ask a group to confirm each of its numbers and addresses."""

    queryset = Campaign.objects.select_related("group", "agency", "created_by")
    serializer_class = CampaignSerializer
    lengthy = True
    page_order = "-id"

    @extend_schema(request=NewCampaignSerializer, responses={201: CampaignSerializer})
    def create(self, request: Request) -> Response:
        campaign = asking.start(self.member, **self.read(NewCampaignSerializer))
        return Response(self.get_serializer(campaign).data, 201)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        asking.cancel(campaign := self.get_object(), self.member)
        return Response(self.get_serializer(campaign).data)

    @extend_schema(
        responses=QuestionSerializer(many=True),
        parameters=[OpenApiParameter("state", enum=Question.State.values)],
        filters=False,
    )
    @action(detail=True)
    def answers(self, request: Request, pk: str) -> Response:
        """Each point: who confirmed it and when, or why not."""
        wanted = self.read(QuestionStateSerializer, request.query_params)
        rows = self.get_object().questions.filter(**wanted).select_related("contact")
        self.page_order = "id"
        page = QuestionSerializer(self.paginate_queryset(rows), many=True)
        return self.get_paginated_response(page.data)


router.register("campaigns", CampaignViewSet)
