from dataclasses import asdict
from typing import Any

from django.conf import settings
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.routes import router
from directory.base.rest.views import AgencyViewSet
from directory.readiness.report import findings


class FindingSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    level = serializers.ChoiceField(["error", "warning"])
    message = serializers.CharField()
    fix = serializers.CharField(help_text="The path of the page on which to fix it.")
    url = serializers.URLField(help_text="The same page's whole address.")


class ReadinessViewSet(AgencyViewSet):
    """What would fail tonight, errors first. The list always comes whole."""

    serializer_class = FindingSerializer
    filter_backends = []

    @extend_schema(responses=FindingSerializer(many=True))
    def list(self, request: Request) -> Response:
        results = [
            asdict(finding) | {"url": settings.PUBLIC_URL + finding.fix}
            for finding in findings(self.agency)
        ]
        return Response({"results": results, "next": None})


router.register("readiness", ReadinessViewSet, basename="readiness")
