from datetime import timedelta
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.serializers import AgencySerializer, ById, Strict
from directory.base.rest.views import AgencyModelViewSet
from directory.models import Contact, Role
from directory.oncall import roster, swaps
from directory.oncall.api.fields import Moment, Person
from directory.oncall.api.shifts import OverrideSerializer
from directory.oncall.models import Schedule, Tier
from directory.oncall.spans import uncovered

LONGEST_PERIOD = timedelta(days=400)


class ScheduleSerializer(AgencySerializer):
    class Meta:
        model = Schedule
        exclude = ["agency"]


class At(serializers.Serializer[Any]):
    at = Moment(default=timezone.now, help_text="Now, if left out.")


class OnCall(serializers.Serializer[Any]):
    contacts = Person(many=True)
    backup = Person(many=True)


class Between(serializers.Serializer[Any]):
    start = Moment(default=timezone.now, help_text="Now, if left out.")
    end = Moment(required=False, help_text="14 days after the start, if left out.")

    def validate(self, attrs: Any) -> Any:
        start = attrs["start"]
        end = attrs.get("end", start + timedelta(days=14))
        if not 0 < end.timestamp() - start.timestamp() <= LONGEST_PERIOD.total_seconds():
            message = f"The end must be after the start, by at most {LONGEST_PERIOD.days} days."
            raise serializers.ValidationError({"end": message})
        return {"start": start, "end": end}


class Gap(serializers.Serializer[Any]):
    start = Moment()
    end = Moment()


class SpanSerializer(Gap):
    contact = Person()
    tier = serializers.ChoiceField(Tier.choices)
    override = serializers.BooleanField()


class Roster(serializers.Serializer[Any]):
    spans = SpanSerializer(many=True)
    gaps = Gap(many=True, help_text="When nobody is primary.")


class Turn(Strict):
    contact = ById(queryset=Contact.objects.all())
    at = Moment(required=False, help_text="Any time within the turn. Now, if left out.")


class Swap(Strict):
    first = Turn()
    second = Turn()
    tier = serializers.ChoiceField(Tier.choices, required=False)


class Swapped(serializers.Serializer[Any]):
    overrides = OverrideSerializer(many=True)


class ScheduleViewSet(AgencyModelViewSet):
    queryset = Schedule.objects.all()
    serializer_class = ScheduleSerializer
    lookup_field = "slug"
    search_fields = ["name", "slug"]

    @extend_schema(parameters=[At], responses=OnCall)
    @action(detail=True, url_path="on-call")
    def on_call(self, request: Request, slug: str) -> Response:
        """Who is primary, and who is backup."""
        schedule, at = self.get_object(), self.read(At, request.query_params)["at"]
        primary, backup = (roster.on_call(schedule, at, tier) for tier in Tier.values)
        return Response(OnCall({"contacts": primary, "backup": backup}).data)

    @extend_schema(parameters=[Between], responses=Roster)
    @action(detail=True, url_path="roster")
    def whole_roster(self, request: Request, slug: str) -> Response:
        """Who is on call when, after overrides, and when nobody is."""
        asked = self.read(Between, request.query_params)
        period = asked["start"], asked["end"]
        spans = roster.spans(self.get_object(), *period)
        holes = uncovered((span for span in spans if span.tier == Tier.PRIMARY), period)
        gaps = [{"start": start, "end": end} for start, end in holes]
        return Response(Roster({"spans": spans, "gaps": gaps}).data)

    @extend_schema(request=Swap, responses={201: Swapped})
    @action(detail=True, methods=["post"], write_role=Role.DISPATCHER)
    def swap(self, request: Request, slug: str) -> Response:
        """Two people trade turns. Delete the overrides to undo it."""
        schedule, given = self.get_object(), self.read(Swap)
        first, second = (
            (given[key]["contact"], given[key].get("at")) for key in ("first", "second")
        )
        overrides = swaps.swap(schedule, first, second, given.get("tier"))
        return Response(Swapped({"overrides": overrides}).data, 201)
