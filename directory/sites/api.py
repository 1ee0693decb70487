from typing import Any

from django.db.models import Prefetch, QuerySet
from rest_framework import serializers

from directory.api.contacts import MAX_POINTS, ContactSerializer, GroupNames, PointSerializer
from directory.base.rest.routes import router
from directory.base.rest.serializers import AgencySerializer, ById, BySlug
from directory.base.rest.views import AgencyModelViewSet
from directory.models import Membership, Point
from directory.sites.models import Facility, Notifier, Site, Station, Transmitter, WarningPoint


class SiteSerializer(AgencySerializer):
    groups = GroupNames(source="contact.groups", required=False, max_length=100)
    points = serializers.ListSerializer[Any](
        source="contact.points", child=PointSerializer(), required=False, max_length=MAX_POINTS
    )

    class Meta:
        exclude = ["agency"]

    def validate(self, attrs: Any) -> Any:
        reach = attrs.pop("contact", {})
        return super().validate(attrs) | {"reach": reach}

    def save(self, **kwargs: Any) -> Site:
        reach = self.validated_data.pop("reach")
        site: Site = super().save(**kwargs)
        site.contact = ContactSerializer().update(site.contact, reach)
        return site


class SiteViewSet(AgencyModelViewSet):
    lookup_field = "slug"
    search_fields = ["name", "address", "city"]

    def get_queryset(self) -> QuerySet[Any]:
        points = Prefetch("contact__points", Point.objects.with_opt_outs())
        return super().get_queryset().prefetch_related(points, "contact__groups")


class FacilitySerializer(SiteSerializer):
    class Meta(SiteSerializer.Meta):
        model = Facility


class FacilityViewSet(SiteViewSet):
    """Businesses and other premises, such as those that hold extremely hazardous substances."""

    queryset = Facility.objects.all()
    serializer_class = FacilitySerializer
    filterset_fields = ["ehs", "city"]


class StationSerializer(SiteSerializer):
    monitors = BySlug(queryset=Station.objects.all(), many=True, required=False)

    class Meta(SiteSerializer.Meta):
        model = Station


class StationViewSet(SiteViewSet):
    """Broadcasters and cable systems."""

    queryset = Station.objects.prefetch_related("monitors")
    serializer_class = StationSerializer
    filterset_fields = ["service", "designation", "network"]


class NotifierSerializer(SiteSerializer):
    users = ById(queryset=Membership.objects.all(), many=True, required=False)

    class Meta(SiteSerializer.Meta):
        model = Notifier


class NotifierViewSet(SiteViewSet):
    """Offices that may originate EAS messages."""

    queryset = Notifier.objects.prefetch_related("users")
    serializer_class = NotifierSerializer
    filterset_fields = ["code", "originator"]


class WarningPointSerializer(SiteSerializer):
    class Meta(SiteSerializer.Meta):
        model = WarningPoint


class WarningPointViewSet(SiteViewSet):
    """Desks that receive warnings and pass them on."""

    queryset = WarningPoint.objects.all()
    serializer_class = WarningPointSerializer


class TransmitterSerializer(AgencySerializer):
    class Meta:
        model = Transmitter
        exclude = ["agency"]


class TransmitterViewSet(AgencyModelViewSet):
    """NOAA Weather Radio transmitters."""

    queryset = Transmitter.objects.all()
    serializer_class = TransmitterSerializer
    lookup_field = "call_sign"
    search_fields = ["call_sign", "city", "counties"]


router.register("facilities", FacilityViewSet)
router.register("stations", StationViewSet)
router.register("notifiers", NotifierViewSet)
router.register("warning-points", WarningPointViewSet)
router.register("transmitters", TransmitterViewSet)
