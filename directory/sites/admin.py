from typing import Any

from django.contrib import admin
from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from directory.admin.contacts import ContactAdmin, PointInline
from directory.base.admin.scoped import AgencyAdmin
from directory.base.turns import in_turn
from directory.models import Contact, Point
from directory.sites.models import Facility, Notifier, Site, Station, Transmitter, WarningPoint


class SitePoints(PointInline):
    """The points of the site's contact, on the site's own page."""

    def __init__(self, parent_model: Any, admin_site: admin.AdminSite) -> None:
        super().__init__(Contact, admin_site)


class SiteAdmin(AgencyAdmin):
    search_fields = ["name", "slug", "address", "city"]
    inlines = [SitePoints]
    readonly_fields = ["groups"]
    actions = ["confirm_points"]

    @property
    def contacts(self) -> ContactAdmin:
        return ContactAdmin(Contact, self.admin_site)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        points = Prefetch("contact__points", Point.objects.with_opt_outs())
        return super().get_queryset(request).prefetch_related(points)

    def get_prepopulated_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return {} if obj else {"slug": ["name"]}

    def get_formset_kwargs(self, request: HttpRequest, obj: Any, inline: Any, prefix: str) -> Any:
        given = super().get_formset_kwargs(request, obj, inline, prefix)
        return given | {"instance": obj.own_contact()} if isinstance(inline, SitePoints) else given

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Site]) -> None:
        for site in queryset:
            with in_turn():
                site.delete()

    def reach_at(self, site: Site) -> str:
        return self.contacts.reach_at(site.contact)

    def groups(self, site: Site) -> str:
        if site.pk is None:
            return "-"
        names = ", ".join(group.name for group in site.contact.groups.all()) or "None"
        url = reverse("admin:directory_contact_change", args=[site.contact_id])
        return format_html('{} (<a href="{}">open its contact</a>)', names, url)

    @admin.action(description="Confirm the selected rows' points", permissions=["change"])
    def confirm_points(self, request: HttpRequest, queryset: QuerySet[Site]) -> None:
        contacts = Contact.objects.filter(pk__in=queryset.values("contact"))
        self.contacts.confirm_points(request, contacts)


@admin.register(Facility)
class FacilityAdmin(SiteAdmin):
    list_display = ["name", "address", "city", "ehs", "reach_at"]
    list_filter = ["ehs"]


@admin.register(Station)
class StationAdmin(SiteAdmin):
    list_display = ["name", "service", "frequency", "city", "designation", "network", "reach_at"]
    list_filter = ["service", "designation"]
    autocomplete_fields = ["monitors"]


@admin.register(Notifier)
class NotifierAdmin(SiteAdmin):
    list_display = ["name", "code", "originator", "reach_at"]
    search_fields = ["name", "code", "city"]
    filter_horizontal = ["users"]


@admin.register(WarningPoint)
class WarningPointAdmin(SiteAdmin):
    list_display = ["name", "city", "network", "reach_at"]


@admin.register(Transmitter)
class TransmitterAdmin(AgencyAdmin):
    list_display = ["call_sign", "city", "frequency", "office", "counties"]
    search_fields = ["call_sign", "city", "counties"]
