from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.routes import router
from directory.base.rest.serializers import BySlug, Strict
from directory.base.rest.views import AgencyReadViewSet
from directory.models import Role
from warning.cad import reporting
from warning.cad.models import Incident
from warning.cad.parsing import MAX_TEXT
from warning.procedures.api import DutySerializer, RehearsalSerializer
from warning.procedures.models import Duty, Situation


class ReportSerializer(Strict, serializers.ModelSerializer[Incident]):
    situation = BySlug(queryset=Situation.objects, required=False, allow_null=True)
    text = serializers.CharField(max_length=MAX_TEXT, required=False, allow_blank=True)
    facts = serializers.DictField(required=False)

    class Meta:
        model = Incident
        fields = [
            "mode",
            "number",
            "nature",
            "situation",
            "request",
            "address",
            "city",
            "text",
            "facts",
            "place",
        ]


class IncidentSerializer(ReportSerializer):
    facility = serializers.SlugRelatedField[Any]("slug", read_only=True)
    reference = serializers.CharField()
    duties = serializers.SerializerMethodField()

    class Meta:
        model = Incident
        exclude = ["agency"]

    @extend_schema_field(DutySerializer(many=True))
    def get_duties(self, incident: Incident) -> Any:
        rows = Duty.objects.filter(agency=incident.agency_id, run__reference=incident.reference)
        return DutySerializer(rows.select_related("run"), many=True).data


class IncidentViewSet(AgencyReadViewSet):
    queryset = Incident.objects.select_related("situation", "facility", "agency")
    serializer_class = IncidentSerializer
    filterset_fields = ["number", "mode"]
    write_role = Role.DISPATCHER
    page_order = "-id"

    @extend_schema(
        request=ReportSerializer, responses={201: IncidentSerializer, 200: IncidentSerializer}
    )
    def create(self, request: Request) -> Response:
        """Report an incident. A repeated number is an update, and answers 200."""
        incident, new = reporting.report(self.agency, self.read(ReportSerializer), self.member)
        return Response(self.get_serializer(incident).data, 201 if new else 200)

    @extend_schema(request=ReportSerializer, responses=RehearsalSerializer)
    @action(["post"], detail=False, harmless=True)
    def rehearse(self, request: Request) -> Response:
        return Response({"steps": reporting.rehearse(self.agency, self.read(ReportSerializer))})

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def close(self, request: Request, pk: str) -> Response:
        """Stop whatever is unsent or waiting."""
        reporting.close(incident := self.get_object(), self.member)
        return Response(self.get_serializer(incident).data)


router.register("incidents", IncidentViewSet)
