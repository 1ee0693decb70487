from typing import IO, Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, StreamingHttpResponse
from django.urls import path, reverse
from django.utils.html import format_html

from directory.base.admin.scoped import AgencyAdmin, ReadOnly, member_of
from directory.models import Agency
from directory.places.addresses.importing import DEFAULT_SOURCE, PointReport, import_address_points
from directory.places.addresses.unplaced import unplaced_download
from directory.places.admin.importer import ImportForm, ImportingAdmin
from directory.places.models import AddressFile, Result, UnplacedAddress


class PointImportForm(ImportForm):
    source = forms.CharField(
        initial=DEFAULT_SOURCE,
        max_length=100,
        help_text="The file replaces the last one with this source. Give each county its own.",
    )
    columns = forms.CharField(
        required=False, help_text="Only for unusual headings: address=SITE_LOC, city=TOWN_NM"
    )
    field_order = ["file", "source", "columns"]


@admin.register(AddressFile)
class AddressFileAdmin(ReadOnly, ImportingAdmin):
    list_display = ["source", "size", "imported_at"]
    list_display_links = None
    actions = ["retire"]
    import_form = PointImportForm
    import_template = "places/import_points.html"
    import_title = "Import address points"

    def get_queryset(self, request: HttpRequest) -> QuerySet[AddressFile]:
        return super().get_queryset(request).filter(state=AddressFile.State.LIVE)

    def has_retire_permission(self, request: HttpRequest) -> bool:
        return member_of(request).can(self.write_role)

    @admin.action(description="Remove the selected files", permissions=["retire"])
    def retire(self, request: HttpRequest, queryset: QuerySet[AddressFile]) -> None:
        removed = queryset.update(state=AddressFile.State.RETIRED)
        self.message_user(request, f"Files removed: {removed}. Placed addresses stay placed.")

    def run_import(self, agency: Agency, file: IO[bytes], **options: Any) -> PointReport:
        return import_address_points(agency, file, **options)


class ReasonFilter(admin.SimpleListFilter):
    title = parameter_name = "reason"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            (r.value, r.label) for r in Result if r not in (Result.ADDRESS_POINT, Result.CENSUS)
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(reason=self.value()) if self.value() else queryset


@admin.register(UnplacedAddress)
class UnplacedAdmin(ReadOnly, AgencyAdmin):
    change_list_template = "places/unplaced_list.html"
    list_display = ["whose", "address", "city", "postal_code", "why"]
    list_display_links = None
    list_filter = [ReasonFilter]
    list_select_related = ["contact"]
    search_fields = ["address", "city", "contact__name"]

    @admin.display(description="contact", ordering="contact__name")
    def whose(self, location: UnplacedAddress) -> str:
        url = reverse("admin:directory_contact_change", args=[location.contact_id])
        return format_html('<a href="{}">{}</a>', url, location.contact)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        may_import = member_of(request).can(self.write_role)
        context = {"title": "Unplaced addresses", "may_import": may_import}
        return super().changelist_view(request, context)

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view(self.export)
        return [path("export/", view, name="places_unplacedaddress_export"), *super().get_urls()]

    def export(self, request: HttpRequest) -> StreamingHttpResponse:
        return unplaced_download(member_of(request, self.read_role).agency)
