from directory.rest.routes import router
from directory.rest.serializers import AgencySerializer
from directory.rest.views import AgencyModelViewSet
from warning.sirens.models import Siren


class SirenSerializer(AgencySerializer):
    class Meta:
        model = Siren
        exclude = ["agency"]


class SirenViewSet(AgencyModelViewSet):
    """Outdoor warning sirens, by number."""

    queryset = Siren.objects.all()
    serializer_class = SirenSerializer
    lookup_field = page_order = "number"
    search_fields = ["location"]


router.register("sirens", SirenViewSet)
