from collections.abc import Callable, Mapping
from functools import partial
from typing import IO, Any

from django.core.exceptions import ValidationError
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import BaseParser
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.errors import describe
from directory.base.rest.parsers import read_bounded
from directory.base.rest.routes import router
from directory.base.rest.serializers import AgencySerializer
from directory.base.rest.views import AgencyModelViewSet, AgencyReadViewSet
from directory.models import Role
from warning.weather.alerts.alert import Alert
from warning.weather.alerts.readers import read_alerts
from warning.weather.alerts.replay import as_if_now
from warning.weather.coverage import Territory
from warning.weather.models import AlertRecord, ProtectiveAction, WeatherEvent
from warning.weather.tracking import receiving

MAX_ALERTS = 2000
_BODY = {
    "application/geo+json": OpenApiTypes.OBJECT,
    "application/cap+xml": OpenApiTypes.STR,
    "text/plain": OpenApiTypes.STR,
}


class Raw(BaseParser):
    """The content decides, since decoders and relays are careless with Content-Type."""

    media_type = "*/*"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        return {"alerts": read_bounded(stream)}


class AlertRecordSerializer(serializers.ModelSerializer[AlertRecord]):
    class Meta:
        model = AlertRecord
        exclude = ["agency"]


class AlertViewSet(AgencyReadViewSet):
    """Alerts received, newest first."""

    queryset = AlertRecord.objects.all()
    serializer_class = AlertRecordSerializer
    parser_classes = [Raw]
    filterset_fields = ["acted"]
    write_role = Role.DISPATCHER
    page_order = "-id"

    def _each(self, handle: Callable[[Territory, Alert], dict[str, Any]]) -> dict[str, Any]:
        try:
            found = read_alerts(dict(self.request.data).get("alerts", b""))
        except ValidationError as error:
            raise ValidationError({"body": error.messages}) from None
        faults = [describe(one) for one in found if isinstance(one, ValidationError)]
        if len(found) > MAX_ALERTS:
            raise ValidationError({"body": f"Send at most {MAX_ALERTS:,} alerts at once."})
        if faults and len(faults) == len(found):
            raise ValidationError({"body": faults[:20]})
        territory = Territory(self.agency)
        alerts = sorted((one for one in found if isinstance(one, Alert)), key=lambda one: one.sent)
        return {"results": [handle(territory, alert) for alert in alerts], "errors": faults}

    @extend_schema(request=_BODY, responses={201: OpenApiTypes.OBJECT})
    def create(self, request: Request) -> Response:
        """An NWS GeoJSON feature or collection, CAP XML, or SAME headers. Says what each did."""
        return Response(self._each(partial(receiving.receive, source=self.member)), 201)

    @extend_schema(request=_BODY, responses=OpenApiTypes.OBJECT)
    @action(["post"], detail=False, harmless=True)
    def rehearse(self, request: Request) -> Response:
        """What the same body would do if it were issued now. Nothing is sent or stored."""
        return Response(
            self._each(lambda where, alert: receiving.rehearse(where, as_if_now(alert)))
        )


class WeatherEventSerializer(serializers.ModelSerializer[WeatherEvent]):
    reference = serializers.CharField()

    class Meta:
        model = WeatherEvent
        exclude = [
            "agency",
            "zones",
            "zone_counties",
            "fingerprint",
            "covered",
            "round",
            "only_by_header",
        ]


class WeatherEventViewSet(AgencyReadViewSet):
    """Watches and warnings for our area, newest first."""

    queryset = WeatherEvent.objects.all()
    serializer_class = WeatherEventSerializer
    filterset_fields = {"level": ["exact"], "ends_at": ["gt"]}
    page_order = "-id"


class ProtectiveActionSerializer(AgencySerializer):
    class Meta:
        model = ProtectiveAction
        exclude = ["agency"]


class ProtectiveActionViewSet(AgencyModelViewSet):
    """The agency's own words for what to do about an event, in place of the standard ones."""

    queryset = ProtectiveAction.objects.all()
    serializer_class = ProtectiveActionSerializer


router.register("protective-actions", ProtectiveActionViewSet)
router.register("alerts", AlertViewSet)
router.register("weather-events", WeatherEventViewSet)
