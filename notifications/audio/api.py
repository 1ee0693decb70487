from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.parsers import Upload
from directory.base.rest.routes import router
from directory.base.rest.serializers import Strict
from directory.base.rest.views import AgencyReadViewSet
from directory.models import Role
from notifications.audio import dictation, recordings
from notifications.audio.models import Dictation
from notifications.audio.sound import MEGABYTE, MESSAGE, too_big
from notifications.models import Recording


class NameSerializer(Strict):
    name = serializers.CharField(max_length=200, allow_blank=True, default="")


class AudioUploadSerializer(NameSerializer):
    file = serializers.FileField(help_text="WAV or MP3, at most 25 MB and 5 minutes.")


class RecordingSerializer(serializers.ModelSerializer[Recording]):
    url = serializers.CharField(read_only=True)

    class Meta:
        model = Recording
        fields = ["id", "name", "url", "content_type", "seconds", "created_at"]


class RecordingViewSet(mixins.DestroyModelMixin, AgencyReadViewSet):
    """Audio for the `recording` of a send. None can be changed, nor deleted once it is used."""

    queryset = Recording.objects.all()
    serializer_class = RecordingSerializer
    parser_classes = [Upload]
    search_fields = ["name"]
    write_role = Role.DISPATCHER
    page_order = "-id"

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset() & recordings.messages()

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > MESSAGE.size + MEGABYTE:
            raise too_big(MESSAGE)

    @extend_schema(request=AudioUploadSerializer, responses={201: RecordingSerializer})
    def create(self, request: Request) -> Response:
        given = self.read(AudioUploadSerializer)
        name = given["name"] or given["file"].name
        recording = recordings.store_recording(self.agency, given["file"], name)
        return Response(self.get_serializer(recording).data, 201)

    def perform_destroy(self, instance: Recording) -> None:
        recordings.discard(instance)


class DictationSerializer(serializers.ModelSerializer[Dictation]):
    class Meta:
        model = Dictation
        fields = ["id", "name", "number", "state", "error", "recording", "created_at"]


class DictationViewSet(AgencyReadViewSet):
    """Record by phone: we call your own number. Once `state` is `kept`, send its `recording`."""

    queryset = Dictation.objects.all()
    serializer_class = DictationSerializer
    read_role = write_role = Role.DISPATCHER
    page_order = "-id"

    @extend_schema(request=NameSerializer, responses={201: DictationSerializer})
    def create(self, request: Request) -> Response:
        row = dictation.place_call(self.member, **self.read(NameSerializer))
        return Response(self.get_serializer(row).data, 201)


router.register("recordings", RecordingViewSet)
router.register("dictations", DictationViewSet)
