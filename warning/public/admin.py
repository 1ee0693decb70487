from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from directory.base.admin.scoped import AgencyAdmin, ReadOnly, has_role
from directory.models import Role
from warning.public.models import Consent, Keyword


@admin.register(Consent)
class ConsentAdmin(ReadOnly, AgencyAdmin):
    list_display = ["at", "contact", "address", "channel", "verified_by"]
    search_fields = ["address", "contact__name"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        # Only along with its contact.
        return "/consent/" not in request.path and has_role(request, Role.ADMIN)


@admin.register(Keyword)
class KeywordAdmin(AgencyAdmin):
    list_display = ["word", "name", "group", "place", "ends_at", "phones"]

    def phones(self, keyword: Keyword) -> int:
        return keyword.enrollments.count()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        # Its people would otherwise stay on for good.
        in_use = obj is not None and obj.ends_at and obj.enrollments.exists()
        return not in_use and super().has_delete_permission(request, obj)
