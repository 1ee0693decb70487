from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.routes import router
from directory.base.rest.serializers import AgencySerializer, BySlug, Strict
from directory.base.rest.views import AgencyModelViewSet
from directory.models import Place, Role
from notifications.api.serializers import NotificationSerializer
from notifications.models import Mode
from warning.relay.models import Subscription
from warning.relay.network import post


class SubscriptionSerializer(AgencySerializer):
    places = BySlug(queryset=Place.objects, many=True, required=False)

    class Meta:
        model = Subscription
        exclude = ["agency"]


class NetworkPostSerializer(Strict):
    mode = serializers.ChoiceField(Mode.choices)
    subject = serializers.CharField(max_length=200)
    text = serializers.CharField()


class SubscriptionViewSet(AgencyModelViewSet):
    """The email network's subscribers."""

    queryset = Subscription.objects.prefetch_related("places")
    serializer_class = SubscriptionSerializer

    @extend_schema(request=NetworkPostSerializer, responses={201: NotificationSerializer})
    @action(["post"], detail=False, url_path="post", write_role=Role.DISPATCHER)
    def post_to_all(self, request: Request) -> Response:
        """Email every subscriber."""
        sent = post(self.member, **self.read(NetworkPostSerializer))
        return Response(NotificationSerializer(sent).data, 201)


router.register("subscriptions", SubscriptionViewSet)
