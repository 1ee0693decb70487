from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.exceptions import APIException
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.errors import Conflict
from directory.base.rest.views import AgencyReadViewSet
from directory.models import Role
from notifications.api import serializers as shapes
from notifications.compose import followups
from notifications.compose.drafts import Draft
from notifications.compose.preview import preview
from notifications.compose.requests import SendSerializer, UpdateSerializer, read_draft
from notifications.compose.sending import prepare, send
from notifications.compose.updates import Update, read_update
from notifications.flow import answers, approval, lifecycle
from notifications.models import Kind, Notification, Recipient
from notifications.models.thread import Thread

_CREATED = {201: shapes.NotificationSerializer}


class NotificationViewSet(AgencyReadViewSet):
    """Pages, notices and call-outs, newest first."""

    queryset = Notification.objects.exclude(kind=Kind.DIRECT).select_related(
        "agency", "acknowledged_by", "created_by"
    )
    serializer_class = shapes.NotificationSerializer
    filterset_fields = ["state", "kind", "mode", "reference"]
    search_fields = ["text"]
    write_role = Role.DISPATCHER
    page_order = "-id"
    _prepared: Draft | None = None
    _planned: Update | None = None

    def _show(self, notification: Notification, status: int = 200) -> Response:
        return Response(self.get_serializer(notification).data, status)

    def _page_of(self, rows: QuerySet[Any], serializer: Any) -> Response:
        self.page_order = "id"
        return self.get_paginated_response(serializer(self.paginate_queryset(rows), many=True).data)

    def before_key(self) -> None:
        # A repeated request gets its first answer, even if it would be refused by now.
        with suppress(ValidationError, APIException, Conflict, Http404):
            if self.action == "create":
                self._prepared = prepare(read_draft(self.member, self.request.data))
            elif self.action == "send_update":
                self._planned = self._update()

    def _update(self) -> Update:
        return self._planned or read_update(self.get_object(), self.member, self.request.data)

    @extend_schema(request=SendSerializer, responses=_CREATED)
    def create(self, request: Request) -> Response:
        return self._show(send(self._prepared or read_draft(self.member, request.data)), 201)

    @extend_schema(request=SendSerializer, responses=shapes.PreviewSerializer)
    @action(["post"], detail=False, harmless=True)
    def preview(self, request: Request) -> Response:
        """What the same body would do. Nothing is sent or stored."""
        return Response(
            shapes.PreviewSerializer(preview(read_draft(self.member, request.data))).data
        )

    @extend_schema(request=None)
    @action(["post"], detail=True, write_role=Role.APPROVER)
    def approve(self, request: Request, pk: str) -> Response:
        approval.approve(notification := self.get_object(), self.member)
        return self._show(notification)

    @extend_schema(request=shapes.ReasonSerializer)
    @action(["post"], detail=True, write_role=Role.APPROVER)
    def refuse(self, request: Request, pk: str) -> Response:
        notification = self.get_object()
        approval.refuse(notification, self.member, **self.read(shapes.ReasonSerializer))
        return self._show(notification)

    @extend_schema(request=shapes.ReasonSerializer)
    @action(["post"], detail=True)
    def override(self, request: Request, pk: str) -> Response:
        """Send without approval, once the approvers' time is up, where policy allows."""
        notification = self.get_object()
        approval.override(notification, self.member, **self.read(shapes.ReasonSerializer))
        return self._show(notification)

    @extend_schema(request=shapes.ReasonSerializer)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        notification = self.get_object()
        lifecycle.cancel(notification, self.member, **self.read(shapes.ReasonSerializer))
        return self._show(notification)

    @extend_schema(request=UpdateSerializer, responses=_CREATED)
    @action(["post"], detail=True, url_path="update")
    def send_update(self, request: Request, pk: str) -> Response:
        """Stop the older words, and send these to the whole audience and to any that `to` adds.

        If those need approval, the answer is the send that waits for it. The rest has begun.
        """
        return self._show(self._update().send(), 201)

    @extend_schema(request=UpdateSerializer, responses=shapes.PreviewSerializer)
    @action(["post"], detail=True, url_path="update/preview", harmless=True)
    def preview_update(self, request: Request, pk: str) -> Response:
        return Response(shapes.PreviewSerializer(self._update().preview()).data)

    @extend_schema(request=shapes.CorrectionSerializer, responses=shapes.PreviewSerializer)
    @action(["post"], detail=True, url_path="correct/preview", harmless=True)
    def preview_correction(self, request: Request, pk: str) -> Response:
        original, fields = self.get_object(), self.read(shapes.CorrectionSerializer)
        seen = followups.preview_correction(original, **fields)
        return Response(shapes.PreviewSerializer(seen).data)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def lift(self, request: Request, pk: str) -> Response:
        """End an order without telling anyone. To tell them, send an all-clear instead."""
        followups.lift(order := self.get_object(), self.member)
        return self._show(order)

    @extend_schema(responses=shapes.NotificationSerializer(many=True), filters=False)
    @action(detail=True)
    def thread(self, request: Request, pk: str) -> Response:
        """The first message with its updates, resends and corrections, oldest first."""
        sends = [one.pk for one in Thread(self.get_object()).sends]
        return self._page_of(self.get_queryset().filter(pk__in=sends), self.serializer_class)

    @extend_schema(request=shapes.CorrectionSerializer, responses=_CREATED)
    @action(["post"], detail=True)
    def correct(self, request: Request, pk: str) -> Response:
        """Stop it, and send a retraction or all-clear to exactly those who were sent it."""
        original, fields = self.get_object(), self.read(shapes.CorrectionSerializer)
        return self._show(followups.correct(original, self.member, **fields), 201)

    @extend_schema(request=shapes.ResendSerializer, responses=_CREATED)
    @action(["post"], detail=True)
    def resend(self, request: Request, pk: str) -> Response:
        """Send it again to the unreached alone."""
        original, fields = self.get_object(), self.read(shapes.ResendSerializer)
        return self._show(followups.resend(original, self.member, **fields), 201)

    @extend_schema(request=shapes.AnswerSerializer)
    @action(["post"], detail=True)
    def answer(self, request: Request, pk: str) -> Response:
        """Record an answer to a page that was given by radio or phone."""
        page = self.get_object()
        answers.record_answer(
            page, by=self.member, **{"via": ""} | self.read(shapes.AnswerSerializer)
        )
        return self._show(page)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def escalate(self, request: Request, pk: str) -> Response:
        """Go on to a page's next step now."""
        answers.escalate_now(page := self.get_object(), self.member)
        return self._show(page)

    @extend_schema(responses=shapes.EventSerializer(many=True), filters=False)
    @action(detail=True)
    def timeline(self, request: Request, pk: str) -> Response:
        return self._page_of(self.get_object().events.all(), shapes.EventSerializer)

    @extend_schema(
        responses=shapes.RecipientSerializer(many=True),
        parameters=[OpenApiParameter("outcome", enum=Recipient.Outcome.values)],
        filters=False,
    )
    @action(detail=True)
    def recipients(self, request: Request, pk: str) -> Response:
        rows = self.get_object().recipients.all()
        if "outcome" in request.query_params:
            rows = rows.filter(**self.read(shapes.OutcomeSerializer, request.query_params))
        return self._page_of(rows, shapes.RecipientSerializer)

    @extend_schema(responses=shapes.DeliverySerializer(many=True), filters=False)
    @action(detail=True)
    def deliveries(self, request: Request, pk: str) -> Response:
        """Every attempt, with the provider's id for it."""
        return self._page_of(self.get_object().deliveries.all(), shapes.DeliverySerializer)
