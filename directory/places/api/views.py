from typing import Any

from django.db.models import Count, QuerySet
from django.http import StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.parsers import Upload
from directory.base.rest.routes import router
from directory.base.rest.views import AgencyModelViewSet, AgencyViewSet
from directory.models import Place
from directory.places.addresses.importing import import_address_points
from directory.places.addresses.matching import match_all, read_query
from directory.places.addresses.unplaced import unplaced_download
from directory.places.api import serializers
from directory.places.boundaries.importing import import_places
from directory.places.models import AddressFile, ImportedFile, RoadFile, UnplacedAddress
from directory.places.roads.importing import import_roads
from directory.places.search.locating import search


class PlaceViewSet(AgencyModelViewSet):
    """County outlines, city limits and zones."""

    queryset = Place.objects.all()
    serializer_class = serializers.PlaceSerializer
    lookup_field = "slug"
    filterset_fields = ["kind"]
    search_fields = ["name", "slug"]

    @extend_schema(request=serializers.PlaceImport, responses=serializers.PlaceImportReport)
    @action(["post"], detail=False, url_path="import", parser_classes=[Upload], lengthy=True)
    def import_file(self, request: Request) -> Response:
        """Add or update places from GeoJSON, KML, GeoPackage, TopoJSON, Esri JSON or a zip."""
        report = import_places(self.agency, **self.read(serializers.PlaceImport))
        return Response(serializers.PlaceImportReport(report).data)


class _FileViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, AgencyViewSet):
    def perform_destroy(self, instance: ImportedFile) -> None:
        self.get_queryset().filter(pk=instance.pk).update(state=ImportedFile.State.RETIRED)


class RoadFileViewSet(_FileViewSet):
    """The imported files of road centerlines."""

    queryset = RoadFile.objects.filter(state=RoadFile.State.LIVE)
    serializer_class = serializers.RoadFileSerializer

    @extend_schema(request=serializers.PointImport, responses=serializers.RoadImportReport)
    @action(["post"], detail=False, url_path="import", parser_classes=[Upload], lengthy=True)
    def import_file(self, request: Request) -> Response:
        """Replace one source's roads, and place the locations that their address ranges hold."""
        report = import_roads(self.agency, **self.read(serializers.PointImport))
        return Response(serializers.RoadImportReport(report).data)


class LocateViewSet(AgencyViewSet):
    serializer_class = serializers.SpotFound
    filter_backends = ()

    @extend_schema(parameters=[serializers.SearchQuery])
    def list(self, request: Request) -> Response:
        """An address, crossing, street, facility or place, whole or begun. The best is first."""
        found = search(self.agency, self.read(serializers.SearchQuery, request.query_params)["q"])
        return Response({"results": self.get_serializer(found, many=True).data, "next": None})


class AddressFileViewSet(_FileViewSet):
    """The imported files of address points."""

    queryset = AddressFile.objects.filter(state=AddressFile.State.LIVE)
    serializer_class = serializers.AddressFileSerializer

    @extend_schema(request=serializers.PointImport, responses=serializers.PointImportReport)
    @action(["post"], detail=False, url_path="import", parser_classes=[Upload], lengthy=True)
    def import_file(self, request: Request) -> Response:
        """Replace one source's address points, and place the locations that they match."""
        report = import_address_points(self.agency, **self.read(serializers.PointImport))
        return Response(serializers.PointImportReport(report).data)

    @extend_schema(parameters=[serializers.AddressQuery], responses=serializers.Located)
    @action(["get"], detail=False)
    def locate(self, request: Request) -> Response:
        """Look one address up among the address points and the roads' ranges."""
        query = read_query(**self.read(serializers.AddressQuery, request.query_params))
        result, position = match_all(self.agency, [query])[0]
        latitude, longitude = position or (None, None)
        return Response({"result": result, "latitude": latitude, "longitude": longitude})


class UnplacedViewSet(mixins.ListModelMixin, AgencyViewSet):
    """Active contacts' addresses that have no coordinates."""

    queryset = UnplacedAddress.objects.select_related("contact")
    serializer_class = serializers.UnplacedSerializer
    search_fields = ["address", "city", "contact__name"]

    @extend_schema(responses=serializers.UnplacedCount)
    @action(["get"], detail=False)
    def count(self, request: Request) -> Response:
        rows: QuerySet[Any] = self.get_queryset()
        reasons = dict(rows.order_by().values_list("reason").annotate(Count("id")))
        return Response({"count": sum(reasons.values()), "reasons": reasons})

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR})
    @action(["get"], detail=False)
    def export(self, request: Request) -> StreamingHttpResponse:
        return unplaced_download(self.agency)

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # A client may ask the export for text/csv, which no renderer offers.
        return super().perform_content_negotiation(request, force=True)


router.register("places", PlaceViewSet)
router.register("address-points", AddressFileViewSet)
router.register("unplaced-addresses", UnplacedViewSet)
router.register("roads", RoadFileViewSet)
router.register("locate", LocateViewSet, basename="locate")
