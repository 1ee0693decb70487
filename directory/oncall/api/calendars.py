from typing import Any

from django.core.exceptions import ValidationError
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.parsers import BoundedJSON, Upload
from directory.base.rest.serializers import AgencySerializer, BySlug, Strict
from directory.base.rest.views import AgencyReadViewSet
from directory.oncall.api.fields import OfSchedule
from directory.oncall.api.shifts import ScheduleFilter
from directory.oncall.calendars import importing
from directory.oncall.models import Calendar, Feed, Schedule, Tier


class Unmatched(serializers.Serializer[Any]):
    summary = serializers.CharField()
    reason = serializers.CharField()
    start = serializers.CharField(help_text="Of the next one.")
    count = serializers.IntegerField()
    review = serializers.BooleanField(default=True, help_text="False for a plain absence.")


class CalendarSerializer(OfSchedule):
    host = serializers.CharField(help_text="Of a subscription. The rest of its address is secret.")
    shifts = serializers.IntegerField(source="shifts.count")
    unmatched = Unmatched(many=True)
    warnings = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Calendar
        exclude = ["agency", "url", "last_good_copy"]


class NewCalendar(Strict):
    schedule = BySlug(queryset=Schedule.objects.all())
    url = serializers.CharField(max_length=2000, required=False)
    file = serializers.FileField(required=False, max_length=200)
    name = serializers.CharField(max_length=200, default="")
    tier = serializers.ChoiceField(Tier.choices, required=False)

    def validate(self, attrs: Any) -> Any:
        if ("url" in attrs) == ("file" in attrs):
            raise serializers.ValidationError({"url": "Give a url or a file, but not both."})
        if "file" in attrs:
            attrs["name"] = attrs["name"] or attrs["file"].name
        return attrs


class CalendarViewSet(mixins.DestroyModelMixin, AgencyReadViewSet):
    """Imported .ics files, and subscriptions. Deleting one deletes its shifts."""

    queryset = Calendar.objects.select_related("schedule")
    serializer_class = CalendarSerializer
    filterset_class = ScheduleFilter
    parser_classes = [BoundedJSON, Upload]
    # Repeats are safe without a key, whose lock must not be held through a download.
    harmless = True

    @extend_schema(request=NewCalendar, responses=dict.fromkeys((200, 201), CalendarSerializer))
    def create(self, request: Request) -> Response:
        """Subscribe to a `url`, or upload a `file`. The same address or name again replaces."""
        given = self.read(NewCalendar)
        try:
            calendar, new = importing.add_calendar(**given)
        except ValidationError as error:
            raise ValidationError({"url" if "url" in given else "file": error.messages}) from None
        return Response(self.get_serializer(calendar).data, 201 if new else 200)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def refresh(self, request: Request, pk: str) -> Response:
        """Read it now. If that fails, `error` says why and the last good copy stays."""
        importing.refresh(self.get_object())
        return Response(self.get_serializer(self.get_object()).data)


class FeedSerializer(AgencySerializer):
    schedule = BySlug(queryset=Schedule.objects.all(), required=False, allow_null=True)
    url = serializers.CharField(read_only=True)

    class Meta:
        model = Feed
        exclude = ["agency", "secret"]
        extra_kwargs: dict[str, Any] = {"contact": {"validators": []}}


class FeedViewSet(mixins.DestroyModelMixin, AgencyReadViewSet):
    """Secret iCal addresses: one for a schedule, or for a person."""

    queryset = Feed.objects.select_related("schedule")
    serializer_class = FeedSerializer

    @extend_schema(responses=dict.fromkeys((200, 201), FeedSerializer))
    def create(self, request: Request) -> Response:
        """Give a `schedule` or a `contact`. Answers 200 if it already has a feed."""
        feed, new = Feed.objects.get_or_create(agency=self.agency, **self.read(FeedSerializer))
        return Response(self.get_serializer(feed).data, 201 if new else 200)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def reset(self, request: Request, pk: str) -> Response:
        """Change the address; the old one stops working."""
        feed = self.get_object()
        feed.reset()
        return Response(self.get_serializer(feed).data)
