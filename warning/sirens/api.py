from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.routes import router
from directory.base.rest.serializers import AgencySerializer, Strict
from directory.base.rest.views import AgencyModelViewSet, AgencyReadViewSet
from directory.models import Role
from notifications.models import Mode
from warning.sirens import activations, polling
from warning.sirens.models import Activation, Siren


class SirenSerializer(AgencySerializer):
    class Meta:
        model = Siren
        exclude = ["agency", "reported"]


class SirenViewSet(AgencyModelViewSet):
    """Outdoor warning sirens, by number."""

    queryset = Siren.objects.all()
    serializer_class = SirenSerializer
    lookup_field = page_order = "number"
    search_fields = ["location"]

    @extend_schema(request=None, responses=SirenSerializer(many=True))
    @action(["post"], detail=False, write_role=Role.DISPATCHER, harmless=True)
    def poll(self, request: Request) -> Response:
        """Poll every site now."""
        polling.poll(activations.system_of(self.agency))
        return self.list(request)


class ActivationSerializer(serializers.ModelSerializer[Activation]):
    class Meta:
        model = Activation
        exclude = ["agency", "command_id", "failure_told", "repeat", "news_told"]


class ActivateSerializer(Strict):
    mode = serializers.ChoiceField(Mode.choices)
    signal = serializers.ChoiceField(Activation.Signal.choices)
    reason = serializers.CharField(max_length=300)
    reference = serializers.CharField(
        max_length=100, required=False, help_text="The incident that it is for."
    )
    sites = serializers.ListField(
        child=serializers.IntegerField(), default=list, min_length=1, help_text="Default: all."
    )
    directed_by = serializers.CharField(max_length=100, default="")
    media_release = serializers.CharField(max_length=5000, default="")


class HeardSerializer(Strict):
    heard_by = serializers.CharField(max_length=200)


class ActivationViewSet(AgencyReadViewSet):
    """Each cycle of the sirens, newest first."""

    queryset = Activation.objects.select_related("agency")
    serializer_class = ActivationSerializer
    filterset_fields = ["state", "signal"]
    write_role = Role.DISPATCHER
    page_order = "-id"

    @extend_schema(request=ActivateSerializer, responses={201: ActivationSerializer})
    def create(self, request: Request) -> Response:
        """Sound the sirens. The signal `cancel` silences them and stops their repeats."""
        activation = activations.activate(self.member, **self.read(ActivateSerializer))
        return Response(ActivationSerializer(activation).data, 201)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def confirm(self, request: Request, pk: str) -> Response:
        """The vendor's button has been pressed."""
        activations.confirm(activation := self.get_object(), self.member)
        return Response(ActivationSerializer(activation).data)

    @extend_schema(request=HeardSerializer)
    @action(["post"], detail=True)
    def heard(self, request: Request, pk: str) -> Response:
        """A unit in the field heard them."""
        activation = self.get_object()
        activations.confirm_heard(activation, self.member, **self.read(HeardSerializer))
        return Response(ActivationSerializer(activation).data)


router.register("sirens", SirenViewSet)
router.register("siren-activations", ActivationViewSet)
