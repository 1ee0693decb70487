from dataclasses import replace
from typing import Any

from django.http import StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.rest.parsers import BoundedJSON, Upload
from directory.base.rest.routes import router
from directory.base.rest.serializers import Strict
from directory.base.rest.views import AgencyReadViewSet, AgencyViewSet
from directory.models import Contact, Role
from directory.spreadsheets import uploads
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.columns.subjects import SUBJECTS
from directory.spreadsheets.downloads import export_download, report_download
from directory.spreadsheets.models import Import

csv_schema = extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR})


class ImportOptionsSerializer(Strict):
    subject = serializers.ChoiceField(list(SUBJECTS), required=False)
    kind = serializers.ChoiceField(Contact.Kind.choices, required=False, allow_blank=True)
    group = serializers.CharField(required=False, allow_blank=True, max_length=100)
    replace_groups = serializers.BooleanField(required=False)
    columns = serializers.JSONField(required=False, help_text='Like {"Nbr": "mobile"}.')
    encoding = serializers.CharField(required=False, allow_blank=True, max_length=40)
    sheet = serializers.CharField(required=False, allow_blank=True, max_length=100)

    def validate_columns(self, columns: Any) -> Any:
        if not isinstance(columns, dict) or not all(
            isinstance(text, str) and text.isprintable()
            for pair in columns.items()
            for text in pair
        ):
            raise serializers.ValidationError('Give an object like {"Nbr": "mobile"}.')
        return columns


class ImportUploadSerializer(ImportOptionsSerializer):
    file = serializers.FileField(max_length=255)


class ImportApplySerializer(Strict):
    digest = serializers.CharField(required=False, help_text="Of the preview that you checked.")


class ImportSerializer(serializers.ModelSerializer[Import]):
    class Meta:
        model = Import
        exclude = ["agency", "user", "due_at", "attempts", "fingerprint", "saving_since"]


class AnyAccept(DefaultContentNegotiation):
    """A client that asks for text/csv still gets our errors, as JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class ImportViewSet(AgencyReadViewSet):
    """Upload a file, read its preview, then apply it. Poll while it is checking or applying."""

    queryset = Import.objects.all()
    serializer_class = ImportSerializer
    parser_classes = [Upload, BoundedJSON]
    content_negotiation_class = AnyAccept
    read_role = Role.ADMIN
    page_order = "-id"
    lengthy = True

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        uploads.check_length(request)

    @extend_schema(request={"multipart/form-data": ImportUploadSerializer})
    def create(self, request: Request) -> Response:
        given = self.read(ImportUploadSerializer)
        job = uploads.upload(self.member, given.pop("file"), Options(**given))
        return self._answer(job, 201)

    @extend_schema(request=ImportOptionsSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change the options, such as what a column holds, and preview again."""
        job = self.get_object()
        options = replace(Options(**job.options), **self.read(ImportOptionsSerializer))
        uploads.check_again(job, options)
        return self._answer(job, 200)

    @extend_schema(
        request=ImportApplySerializer, responses=dict.fromkeys((200, 202), ImportSerializer)
    )
    @action(["post"], detail=True)
    def apply(self, request: Request, pk: str) -> Response:
        job = self.get_object()
        uploads.apply(job, self.member, **self.read(ImportApplySerializer))
        if job.state == Import.State.PREVIEWED:
            return Response({"detail": job.error}, 409)
        return self._answer(job, 202 if job.busy else 200)

    @csv_schema
    @action(["get"], detail=True)
    def report(self, request: Request, pk: str) -> StreamingHttpResponse:
        """Every line of the preview."""
        return report_download(self.get_object())

    def _answer(self, job: Import, status: int) -> Response:
        data = ImportSerializer(job).data
        if job.state == Import.State.FAILED:
            return Response({"detail": job.error, **data}, 400)
        return Response(data, status)


class ExportViewSet(AgencyViewSet):
    """Everything, as CSV that imports back unchanged."""

    queryset = Contact.objects.all()
    content_negotiation_class = AnyAccept
    filter_backends = []
    read_role = Role.ADMIN

    @csv_schema
    @action(["get"], detail=False)
    def contacts(self, request: Request) -> StreamingHttpResponse:
        return export_download(self.agency, "contacts")

    @csv_schema
    @action(["get"], detail=False)
    def facilities(self, request: Request) -> StreamingHttpResponse:
        return export_download(self.agency, "facilities")

    @csv_schema
    @action(["get"], detail=False)
    def stations(self, request: Request) -> StreamingHttpResponse:
        return export_download(self.agency, "stations")


router.register("imports", ImportViewSet)
router.register("exports", ExportViewSet, basename="export")
