from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.views import AgencyReadViewSet
from directory.models import Role
from notifications.api.serializers import ReasonSerializer
from warning.eas import downloads
from warning.eas.api import serializers as shapes
from warning.eas.area_plan.logbook import export_log
from warning.eas.compose import approval, originating
from warning.eas.compose.drafts import EasDraft, build
from warning.eas.delivery import follow_up, withdrawal
from warning.eas.models import Message

_CREATED = {201: shapes.EasMessageSerializer}


class _WhateverIsAccepted(DefaultContentNegotiation):
    """A client that asks for audio/wav must not be refused because our errors are JSON."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class MessageViewSet(AgencyReadViewSet):
    """Emergency Alert System messages, newest first."""

    queryset = Message.objects.select_related("agency", "notifier", "created_by").prefetch_related(
        "relays__station"
    )
    serializer_class = shapes.EasMessageSerializer
    content_negotiation_class = _WhateverIsAccepted
    filterset_fields = ["state", "mode", "event", "reference"]
    search_fields = ["text"]
    write_role = Role.DISPATCHER
    page_order = "-id"

    def _show(self, message: Message, status: int = 200) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=message.pk)).data, status)

    def _draft(self) -> EasDraft:
        return EasDraft(self.agency, by=self.member, **self.read(shapes.EasSendSerializer))

    @extend_schema(request=shapes.EasSendSerializer, responses=_CREATED)
    def create(self, request: Request) -> Response:
        return self._show(originating.originate(self._draft()), 201)

    @extend_schema(request=shapes.EasSendSerializer, responses=shapes.EasPreviewSerializer)
    @action(["post"], detail=False, harmless=True)
    def preview(self, request: Request) -> Response:
        """What the same body would say, and how long it would run. Nothing is sent or stored."""
        return Response(shapes.EasPreviewSerializer(build(self._draft())[0]).data)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def approve(self, request: Request, pk: str) -> Response:
        approval.approve(message := self.get_object(), self.member)
        return self._show(message)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def refuse(self, request: Request, pk: str) -> Response:
        approval.refuse(message := self.get_object(), self.member, **self.read(ReasonSerializer))
        return self._show(message)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        withdrawal.cancel(message := self.get_object(), self.member, **self.read(ReasonSerializer))
        return self._show(message)

    @extend_schema(request=shapes.EasUpdateSerializer, responses=_CREATED)
    @action(["post"], detail=True, url_path="update")
    def supersede(self, request: Request, pk: str) -> Response:
        """A new activation in place of this one."""
        earlier, changes = self.get_object(), self.read(shapes.EasUpdateSerializer)
        return self._show(originating.update(earlier, self.member, **changes), 201)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def retry(self, request: Request, pk: str) -> Response:
        follow_up.retry(message := self.get_object(), self.member)
        return self._show(message)

    @extend_schema(request=shapes.EasNoteSerializer)
    @action(["post"], detail=True)
    def handled(self, request: Request, pk: str) -> Response:
        message = self.get_object()
        follow_up.mark_handled(message, self.member, **self.read(shapes.EasNoteSerializer))
        return self._show(message)

    @extend_schema(request=shapes.EasReportSerializer, responses=shapes.EasRelaySerializer)
    @action(["post"], detail=True, write_role=Role.VIEWER)
    def relay(self, request: Request, pk: str) -> Response:
        """Record that a station aired it. A station's own user may, and so may a dispatcher."""
        message, report = self.get_object(), self.read(shapes.EasReportSerializer)
        relay = follow_up.record_relay(message, self.member, **report)
        return Response(shapes.EasRelaySerializer(relay).data)

    @extend_schema(responses=shapes.EasEntrySerializer(many=True), filters=False)
    @action(detail=True)
    def timeline(self, request: Request, pk: str) -> Response:
        entries, self.page_order = self.get_object().entries.all(), "id"
        page = self.paginate_queryset(entries)
        return self.get_paginated_response(shapes.EasEntrySerializer(page, many=True).data)

    @extend_schema(responses=shapes.EasWaitingSerializer(many=True), filters=False)
    @action(detail=False)
    def waiting(self, request: Request) -> Response:
        """Requests for approval, messages that no primary confirmed, and late stations."""
        items = shapes.EasWaitingSerializer(follow_up.waiting(self.agency), many=True)
        return Response({"results": items.data, "next": None})

    @extend_schema(responses={(200, "audio/wav"): OpenApiTypes.BINARY})
    def audio(self, request: Request, pk: str) -> HttpResponse:
        """Real EAS tones. Never play this where a receiver or a microphone could hear it."""
        return downloads.audio_download(self.get_object())

    @extend_schema(
        parameters=[shapes.EasOriginalSerializer],
        responses={(200, "application/cap+xml"): OpenApiTypes.STR},
    )
    def cap(self, request: Request, pk: str) -> HttpResponse:
        wanted = self.read(shapes.EasOriginalSerializer, request.query_params)
        return downloads.cap_download(self.get_object(), **wanted)

    @extend_schema(
        parameters=[shapes.EasLogSerializer], responses={(200, "text/csv"): OpenApiTypes.STR}
    )
    def log(self, request: Request) -> HttpResponse:
        """The station log: each station's part in each message, and its own tests."""
        wanted = self.read(shapes.EasLogSerializer, request.query_params)
        return downloads.log_download(export_log(self.agency, **wanted))
