from typing import Any

from django_filters import BooleanFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.serializers import AgencySerializer
from directory.base.rest.views import AgencyReadViewSet
from directory.models import Role
from notifications.alarms import raising, watchdog
from notifications.models import Alarm


class AlarmSerializer(AgencySerializer):
    class Meta:
        model = Alarm
        exclude = ["agency", "key", "notice", "reopened_at"]


class AlarmFilter(FilterSet):  # type: ignore[misc]
    standing = BooleanFilter("cleared_at", "isnull")

    class Meta:
        model = Alarm
        fields = ["code", "notification"]


class AlarmViewSet(AgencyReadViewSet):
    """Failures that need a person, newest first."""

    queryset = Alarm.objects.all()
    serializer_class = AlarmSerializer
    filterset_class = AlarmFilter
    page_order = "-id"

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        watchdog.review_if_overdue()
        return super().list(request, *args, **kwargs)

    @extend_schema(request=None)
    @action(["post"], detail=True, write_role=Role.DISPATCHER)
    def acknowledge(self, request: Request, pk: str) -> Response:
        """It stops sounding on the console, and stands until its cause clears."""
        alarm = self.get_object()
        raising.acknowledge(alarm, self.member)
        return Response(self.get_serializer(alarm).data)
