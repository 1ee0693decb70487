from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.routes import router
from directory.base.rest.serializers import Strict
from directory.base.rest.views import AgencyViewSet
from directory.models import Place, Role
from notifications.content.parts import lexicon
from notifications.models import Mode
from warning.zones import changing, words


class StatusSerializer(Strict):
    mode = serializers.ChoiceField(Mode.choices)
    status = serializers.ChoiceField([*Place.Status.choices, ("shelter_in_place", "The same")])
    hazard = serializers.ChoiceField(list(lexicon()["hazards"]), default="", allow_blank=True)

    def validate_status(self, status: str) -> str:
        return status.removesuffix("_in_place")


class ChangedSerializer(serializers.Serializer[Any]):
    slug = serializers.CharField()
    status = serializers.ChoiceField(Place.Status.choices, help_text="A drill leaves it as it was.")
    label = serializers.CharField()  # type: ignore[assignment]
    draft = serializers.JSONField(allow_null=True, help_text="The body of the call-out to send.")
    send_to = serializers.CharField(allow_null=True, help_text="The route to post the draft to.")


class ZoneViewSet(AgencyViewSet):
    queryset = Place.objects.select_related("agency")
    lookup_field = "slug"
    write_role = Role.DISPATCHER

    @extend_schema(request=StatusSerializer, responses={201: ChangedSerializer})
    @action(["post"], detail=True)
    def status(self, request: Request, slug: str) -> Response:
        """Change it, and draft the call-out. That waits on the desk until someone sends it."""
        place, asked = self.get_object(), self.read(StatusSerializer)
        drafted = changing.draft_for(changing.change(place, self.member, **asked), asked["mode"])
        answer = {
            "slug": place.slug,
            "status": place.status,
            "label": words.name_of(place.status, self.agency.numbered_levels).en,
            "draft": drafted and drafted.body,
            "send_to": drafted and drafted.path,
        }
        return Response(answer, 201)


router.register("places", ZoneViewSet, basename="zone")
