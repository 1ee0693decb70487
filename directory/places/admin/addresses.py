from typing import IO, Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.db.models.functions import Upper
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import pluralize
from django.urls import path, reverse
from django.views.decorators.http import require_POST

from directory.base.admin.scoped import AgencyAdmin, ReadOnly, member_of
from directory.models import Agency
from directory.places.addresses import review
from directory.places.addresses.importing import PointReport, import_address_points
from directory.places.addresses.unplaced import unplaced_download
from directory.places.admin.importer import ImportForm, ImportingAdmin
from directory.places.models import AddressFile, Result, RoadFile, SettledAddress, UnplacedAddress
from directory.places.roads.importing import import_roads
from directory.places.versions import DEFAULT_SOURCE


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


class RoadImportForm(PointImportForm):
    columns = forms.CharField(
        required=False, help_text="Only for unusual headings: full_street=RD_NAME, left_from=L_LOW"
    )


@admin.register(RoadFile)
class RoadFileAdmin(AddressFileAdmin):
    import_form = RoadImportForm
    import_template = "places/import_roads.html"
    import_title = "Import roads"

    def run_import(self, agency: Agency, file: IO[bytes], **options: Any) -> Any:
        return import_roads(agency, file, **options)


class ReasonFilter(admin.SimpleListFilter):
    title = parameter_name = "reason"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        placed = (Result.ADDRESS_POINT, Result.ADDRESS_RANGE, Result.CENSUS, Result.CHOSEN)
        return [(r.value, r.label) for r in Result if r not in placed]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(reason=self.value()) if self.value() else queryset


class _Shrinking(Paginator):  # type: ignore[type-arg]
    """Settling the last address of the last page leads to the page before."""

    def validate_number(self, number: Any) -> int:
        return max(1, min(int(number), self.num_pages))


@admin.register(UnplacedAddress)
class UnplacedAdmin(ReadOnly, AgencyAdmin):
    change_list_template = "places/unplaced_list.html"
    list_filter = [ReasonFilter]
    list_select_related = ["contact"]
    list_per_page = list_max_show_all = 100
    ordering = [Upper("address"), Upper("city"), "id"]
    search_fields = ["address", "city", "contact__name"]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        member = member_of(request)
        context = {"title": "Unplaced addresses", "may_settle": member.can(self.write_role)}
        response: Any = super().changelist_view(request, context)
        if listing := getattr(response, "context_data", {}).get("cl"):
            response.context_data["cases"] = review.cases(member.agency, listing.result_list)
        return response

    def get_urls(self) -> list[Any]:
        guard = self.admin_site.admin_view
        return [
            path("export/", guard(self.export), name="places_unplacedaddress_export"),
            path("settle/", guard(require_POST(self.settle)), name="places_unplacedaddress_settle"),
            *super().get_urls(),
        ]

    def export(self, request: HttpRequest) -> StreamingHttpResponse:
        return unplaced_download(member_of(request, self.read_role).agency)

    def settle(self, request: HttpRequest) -> HttpResponse:
        member, form = member_of(request, self.write_role), request.POST
        try:
            settled = review.settle(
                member.agency,
                form.getlist("person"),
                member.user.get_username(),
                suggestion=form.get("suggestion", ""),
                typed=form.get("typed", ""),
            )
        except ValidationError as error:
            self.message_user(request, " ".join(error.messages), messages.ERROR)
        else:
            people = f"{len(settled)} {pluralize(len(settled), 'person,people')}"
            self.message_user(request, f"Placed {people} at {settled[0].placed_at}.")
        listing = reverse("admin:places_unplacedaddress_changelist")
        return redirect(f"{listing}?{request.GET.urlencode()}")

    def get_paginator(
        self, request: HttpRequest, queryset: Any, per_page: int, *args: Any, **kwargs: Any
    ) -> Any:
        return _Shrinking(queryset, per_page)


@admin.register(SettledAddress)
class SettledAdmin(ReadOnly, AgencyAdmin):
    list_display = ["contact", "address", "city", "placed_at", "settled_by", "settled_at"]
    list_display_links = None
    list_select_related = ["contact"]
    search_fields = ["address", "placed_at", "contact__name"]
    actions = ["undo"]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return super().changelist_view(request, {"title": "Settled addresses"})

    def has_undo_permission(self, request: HttpRequest) -> bool:
        return member_of(request).can(self.write_role)

    @admin.action(description="Undo the selected choices", permissions=["undo"])
    def undo(self, request: HttpRequest, queryset: QuerySet[SettledAddress]) -> None:
        undone = review.undo(member_of(request).agency, queryset)
        self.message_user(
            request, f"Choices undone: {undone}. Those addresses were looked up again."
        )
