from typing import Any

from django.http import StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from directory.base.rest.views import AgencyViewSet
from directory.models import Role
from notifications.models import Kind, Notification
from notifications.unreached.files import download


class UnreachedViewSet(AgencyViewSet):
    """Who was missed and why, by city and street, for door-to-door teams."""

    queryset = Notification.objects.exclude(kind=Kind.DIRECT)
    read_role = Role.DISPATCHER

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # The path chooses the format, whatever Accept says; errors are JSON.
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR})
    def csv(self, request: Request, pk: int) -> StreamingHttpResponse:
        return download(self.get_object(), self.member, "csv")

    @extend_schema(responses={(200, "application/geo+json"): OpenApiTypes.OBJECT})
    def geojson(self, request: Request, pk: int) -> StreamingHttpResponse:
        return download(self.get_object(), self.member, "geojson")
