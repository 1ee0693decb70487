from typing import Any

from django.contrib import admin
from django.db.models import QuerySet, URLField
from django.http import HttpRequest

from directory.base.admin.scoped import AgencyAdmin
from directory.base.members import SESSION_KEY, current_member
from directory.models import Agency

IDENTITY = ["slug", "name", "time_zone", "handover_time", "same_codes", "zone_codes"]
APPROVAL = [
    "approve_multi_city",
    "approve_above",
    "approver_group",
    "approval_wait",
    "when_unanswered",
]
SIGN_UP = ["support_phone", "support_email", "terms_url", "privacy_url"]


@admin.register(Agency)
class AgencySettingsAdmin(AgencyAdmin):
    """An admin edits their own agency; only a superuser adds one."""

    list_display = ["name", "slug", "time_zone"]
    search_fields = ["name", "slug"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Agency]:
        member = current_member(request)
        return Agency.objects.filter(pk=member.agency_id if member else 0)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        if obj is None:
            return [(None, {"fields": IDENTITY})]
        return [
            (None, {"fields": [*IDENTITY, "fallback_group", "numbered_levels"]}),
            ("Approval of call-outs", {"fields": APPROVAL}),
            ("Public sign-up", {"fields": SIGN_UP}),
        ]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if isinstance(db_field, URLField):
            kwargs["assume_scheme"] = "https"
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["slug"] if obj else []

    def save_model(self, request: HttpRequest, obj: Agency, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        request.session[SESSION_KEY] = obj.slug

    def has_module_permission(self, request: HttpRequest) -> bool:
        return request.user.is_superuser or super().has_module_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_module_permission(request)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_superuser

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
