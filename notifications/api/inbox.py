from typing import Any

from django.db.models import BigIntegerField, Case, ExpressionWrapper, F, QuerySet, When
from django.db.models.functions import Cast
from django_filters import BooleanFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.serializers import Strict
from directory.base.rest.views import AgencyReadViewSet
from directory.models import Role
from notifications.inbox import handling
from notifications.inbox.threads import URGENCY
from notifications.models import Reply

# One number to page by: the open before the closed, pleas before the rest, and then the oldest.
_CLOSED = Case(When(handled_at=None, then=0), default=len(Reply.Kind))
_RANK = Cast(_CLOSED + URGENCY, BigIntegerField())
# Django takes the sum for 32 bits on PostgreSQL, and would find nothing after a larger cursor.
_PLACE = ExpressionWrapper(_RANK * 10**15 + F("pk"), BigIntegerField())


class InboxItemSerializer(serializers.ModelSerializer[Reply]):
    text = serializers.CharField(source="body")
    handled = serializers.BooleanField()

    class Meta:
        model = Reply
        exclude = ["agency", "provider_id", "sender", "to", "body", "read_as"]

    def get_fields(self) -> Any:
        return {"from": serializers.CharField(source="sender")} | super().get_fields()


class InboxAnswerSerializer(Strict):
    text = serializers.CharField(max_length=handling.MAX_ANSWER)


class AssignmentSerializer(Strict):
    to = serializers.CharField(max_length=200, help_text="A unit, a team or a person, in words.")


class ClosingSerializer(Strict):
    note = serializers.CharField(max_length=1000, default="", allow_blank=True)


class InboxFilter(FilterSet):  # type: ignore[misc]
    handled = BooleanFilter("handled_at", "isnull", exclude=True)

    class Meta:
        model = Reply
        fields = ["kind", "notification"]


class InboxViewSet(AgencyReadViewSet):
    """Replies that need a person: open pleas first, oldest first, and the closed last."""

    queryset = Reply.objects.filter(kind__in=Reply.Kind.values).annotate(place=_PLACE)
    serializer_class = InboxItemSerializer
    filterset_class = InboxFilter
    search_fields = ["body", "name", "address", "sender", "assigned_to"]
    write_role = Role.DISPATCHER
    page_order = "place"

    def _one(self) -> QuerySet[Reply]:
        return Reply.objects.filter(pk=self.get_object().pk)

    def _show(self) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=self.kwargs["pk"])).data)

    @extend_schema(request=InboxAnswerSerializer)
    @action(["post"], detail=True)
    def answer(self, request: Request, pk: str) -> Response:
        """Write back to the sender. It stays open."""
        handling.answer(self._one(), self.member, **self.read(InboxAnswerSerializer))
        return self._show()

    @extend_schema(request=AssignmentSerializer)
    @action(["post"], detail=True)
    def assign(self, request: Request, pk: str) -> Response:
        handling.assign(self._one(), self.member, **self.read(AssignmentSerializer))
        return self._show()

    @extend_schema(request=ClosingSerializer)
    @action(["post"], detail=True)
    def close(self, request: Request, pk: str) -> Response:
        handling.close(self._one(), self.member, **self.read(ClosingSerializer))
        return self._show()

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def reopen(self, request: Request, pk: str) -> Response:
        handling.reopen(self._one(), self.member)
        return self._show()
