from typing import IO, Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.template.loader import render_to_string

from directory.models import Agency, Place
from directory.places.admin.importer import ImportForm, ImportingAdmin
from directory.places.boundaries.importing import PlaceReport, import_places
from directory.places.boundaries.sketch import sketch
from directory.places.readers.shapes import area_vertices

MAX_EDITED_VERTICES = 20_000


class PlaceImportForm(ImportForm):
    kind = forms.ChoiceField(choices=[("", "---------"), *Place.Kind.choices])
    name_field = forms.CharField(
        required=False, help_text="The field that names each place, if it is not a usual one."
    )
    field_order = ["file", "kind", "name_field"]


def _counties(agency: Agency) -> list[Any]:
    return [county.shape for county in Place.objects.filter(agency=agency, kind=Place.Kind.COUNTY)]


@admin.register(Place)
class PlaceAdmin(ImportingAdmin):
    list_display = ["name", "kind", "slug", "code"]
    list_filter = ["kind"]
    search_fields = ["name", "slug"]
    fields = ["name", "slug", "kind", "code", "outline", "geometry"]
    readonly_fields = ["outline"]
    import_form = PlaceImportForm
    import_template = "places/import_places.html"
    import_title = "Import places"

    class Media:
        css = {"all": ["places/places.css"]}

    def get_queryset(self, request: HttpRequest) -> QuerySet[Place]:
        return super().get_queryset(request).defer("geometry")

    def get_fields(self, request: HttpRequest, obj: Place | None = None) -> Any:
        fields = super().get_fields(request, obj)
        # A form with so large an outline in it could not be sent back, even to rename the place.
        if obj and area_vertices(obj.geometry) > MAX_EDITED_VERTICES:
            return [name for name in fields if name != "geometry"]
        return fields

    def outline(self, place: Place) -> str:
        # After a refused edit the instance may hold the geometry that was refused.
        saved = Place.objects.filter(pk=place.pk).first()
        if saved is None:
            return "-"
        drawing = sketch([(saved.name, saved.shape)], _counties(saved.agency))
        return render_to_string("places/sketch.html", {"sketch": drawing})

    def run_import(self, agency: Agency, file: IO[bytes], **options: Any) -> PlaceReport:
        return import_places(agency, file, **options)

    def preview_context(self, agency: Agency, report: PlaceReport) -> dict[str, Any]:
        shapes = [(place.name, place.shape) for place in report.places if place.slug]
        return {"sketch": sketch(shapes, _counties(agency))}
