from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.routes import router
from directory.base.rest.views import AgencyReadViewSet
from directory.models import Role
from notifications.api.serializers import ReasonSerializer
from notifications.bridge.activation import credentials, opening
from notifications.bridge.activation.statements import waiting_statements
from notifications.bridge.api import serializers as shapes
from notifications.bridge.flow import stages
from notifications.bridge.flow.airing import note_airing
from notifications.bridge.models import Bridge, Network, Refusal, Statement


class BridgeViewSet(AgencyReadViewSet):
    """Conference bridges, newest first."""

    queryset = Bridge.objects.select_related("network", "group", "recording").prefetch_related(
        "legs__airings"
    )
    serializer_class = shapes.BridgeSerializer
    filterset_fields = ["state", "mode"]
    write_role = Role.DISPATCHER
    page_order = "-id"

    def _show(self, bridge: Bridge, status: int = 200) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=bridge.pk)).data, status)

    @extend_schema(request=shapes.ActivationSerializer, responses={201: shapes.BridgeSerializer})
    def create(self, request: Request) -> Response:
        """Activate a network, or put a group on one call."""
        given = self.read(shapes.ActivationSerializer)
        if "group" in given:
            return self._show(opening.bridge_group(by=self.member, **given), 201)
        network, word = given.pop("network"), given.pop("code_word")
        try:
            bridge = opening.activate(network, opening.Message(**given), word, self.member)
        except credentials.Refused as refused:
            # Raising would roll back the record of the try along with its Idempotency-Key.
            wait = {"Retry-After": str(refused.retry_after)} if refused.retry_after else None
            return Response({"detail": str(refused)}, 429 if wait else 403, headers=wait)
        return self._show(bridge, 201)

    @extend_schema(request=shapes.StartSerializer)
    @action(["post"], detail=True)
    def start(self, request: Request, pk: str) -> Response:
        """Count down and give the message, without waiting for the stragglers."""
        bridge = self.get_object()
        stages.start(bridge, by=self.member, **self.read(shapes.StartSerializer))
        return self._show(bridge)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def end(self, request: Request, pk: str) -> Response:
        """The official has finished, or the group's call is over."""
        stages.end(bridge := self.get_object(), self.member)
        return self._show(bridge)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop it, and tell stations and wire services that it is withdrawn."""
        stages.cancel(bridge := self.get_object(), self.member, **self.read(ReasonSerializer))
        return self._show(bridge)

    @extend_schema(request=shapes.AiredSerializer)
    @action(["post"], detail=True)
    def aired(self, request: Request, pk: str) -> Response:
        """Record that a station aired the message, or will not."""
        bridge, given = self.get_object(), self.read(shapes.AiredSerializer)
        if (leg := bridge.legs.filter(contact=given["contact"]).first()) is None:
            raise ValidationError({"contact": f"{given['contact']} is not on this bridge."})
        note_airing(leg, given["aired"], "as told to the desk", self.member)
        return self._show(bridge)

    @extend_schema(responses=shapes.BridgeEventSerializer(many=True), filters=False)
    @action(detail=True)
    def timeline(self, request: Request, pk: str) -> Response:
        self.page_order = "id"
        events = self.paginate_queryset(self.get_object().events.all())
        return self.get_paginated_response(shapes.BridgeEventSerializer(events, many=True).data)


class NetworkViewSet(AgencyReadViewSet):
    queryset = Network.objects.all()
    serializer_class = shapes.NetworkSerializer
    lookup_field = "slug"


class StatementViewSet(AgencyReadViewSet):
    """Drafted statements that wait for an official."""

    queryset = Statement.objects.select_related("network")
    serializer_class = shapes.StatementSerializer
    page_order = "-id"

    def get_queryset(self) -> QuerySet[Statement]:
        rows = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return rows
        return rows.filter(pk__in=waiting_statements(self.agency))


class RefusalViewSet(AgencyReadViewSet):
    """Wrong code words and PINs, newest first."""

    queryset = Refusal.objects.all()
    serializer_class = shapes.RefusalSerializer
    read_role = Role.DISPATCHER
    page_order = "-id"


router.register("bridges", BridgeViewSet)
router.register("networks", NetworkViewSet)
router.register("bridge-statements", StatementViewSet)
router.register("bridge-refusals", RefusalViewSet)
