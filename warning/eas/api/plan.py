from datetime import date

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.serializers import AgencySerializer, BySlug, Strict
from directory.base.rest.views import AgencyModelViewSet, AgencyReadViewSet
from directory.models import Role
from directory.sites.models import Station
from warning.eas.area_plan.logbook import month_was_tested, record_test
from warning.eas.area_plan.monthly_tests import Turn, turns
from warning.eas.area_plan.rules import plan_of
from warning.eas.models import EventCode, Line, StationTest


class EasLineSerializer(AgencySerializer):
    station = BySlug(queryset=Station.objects.all())

    class Meta:
        model = Line
        exclude = ["agency"]
        extra_kwargs = {"digits": {"write_only": True}}

    def validate_station(self, station: Station) -> Station:
        others = Line.objects.exclude(pk=getattr(self.instance, "pk", 0))
        if others.filter(station=station).exists():
            raise serializers.ValidationError(f"{station} already has an EAS line.")
        return station


class LineViewSet(AgencyModelViewSet):
    """The numbers of the local primaries' EAS equipment."""

    queryset = Line.objects.select_related("station")
    serializer_class = EasLineSerializer
    read_role = Role.ADMIN


class EasEventSerializer(AgencySerializer):
    class Meta:
        model = EventCode
        exclude = ["agency", "id"]


class EventCodeViewSet(AgencyModelViewSet):
    """The area's list of event codes."""

    queryset = EventCode.objects.all()
    serializer_class = EasEventSerializer
    lookup_field = page_order = "code"


class EasTestSerializer(AgencySerializer):
    station = BySlug(queryset=Station.objects.all())

    class Meta:
        model = StationTest
        exclude = ["agency"]
        extra_kwargs = {"at": {"required": False}}


class EasYearSerializer(Strict):
    year = serializers.IntegerField(min_value=2000, max_value=2200, required=False)


class EasTurnSerializer(Strict):
    year = serializers.IntegerField()
    month = serializers.IntegerField()
    originator = serializers.CharField()
    notifier = serializers.CharField(source="notifier.code", allow_null=True)
    station = serializers.CharField(source="station.slug", allow_null=True)
    statewide = serializers.BooleanField()
    daytime = serializers.BooleanField()
    window = serializers.CharField()
    at = serializers.TimeField(allow_null=True)
    script = serializers.CharField()
    notes = serializers.CharField()
    done = serializers.SerializerMethodField()

    def get_done(self, turn: Turn) -> bool:
        return month_was_tested(self.context["plan"], date(turn.year, turn.month, 1))


class StationTestViewSet(AgencyReadViewSet):
    """Tests that stations ran or received on their own equipment, newest first."""

    queryset = StationTest.objects.select_related("station")
    serializer_class = EasTestSerializer
    filterset_fields = ["event", "station__slug"]
    # A station's own user may record its tests.
    write_role = Role.VIEWER
    page_order = "-id"

    def create(self, request: Request) -> Response:
        test = record_test(self.member, **self.read(EasTestSerializer))
        return Response(self.get_serializer(test).data, 201)

    @extend_schema(
        parameters=[EasYearSerializer], responses=EasTurnSerializer(many=True), filters=False
    )
    @action(detail=False)
    def rota(self, request: Request) -> Response:
        """A year's monthly tests."""
        plan, wanted = plan_of(self.agency), self.read(EasYearSerializer, request.query_params)
        year = turns(plan, wanted.get("year", timezone.localdate().year))
        shown = EasTurnSerializer(year, many=True, context={"plan": plan})
        return Response({"results": shown.data, "next": None})
