"""The admin site. Roles decide who may do what, and a browser works in one agency at a time."""

from collections.abc import Callable
from functools import wraps
from importlib import import_module
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone
from django.utils.functional import SimpleLazyObject
from django.views.decorators.http import require_POST

from directory.base.admin.sections import regroup

# Django builds the site before models can be imported.
members: Any = SimpleLazyObject(lambda: import_module("directory.base.members"))
history: Any = SimpleLazyObject(lambda: import_module("auditlog.context"))


class AgencySite(admin.AdminSite):
    site_header = site_title = "Warning Point"
    index_title = "Home"

    def has_permission(self, request: HttpRequest) -> bool:
        return bool(members.memberships(request)) or (
            request.user.is_active and request.user.is_superuser
        )

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        return super().admin_view(in_agency(view), cacheable)

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        return super().each_context(request) | {
            "member": members.current_member(request),
            "memberships": members.memberships(request),
        }

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        apps = super().get_app_list(request, app_label)
        return apps if app_label else regroup(apps)

    def get_urls(self) -> list[Any]:
        switch = self.admin_view(require_POST(self.switch_agency))
        return [path("switch-agency/", switch, name="switch-agency"), *super().get_urls()]

    def switch_agency(self, request: HttpRequest) -> HttpResponse:
        request.session[members.SESSION_KEY] = request.POST.get("agency")
        return redirect("admin:index")


def in_agency(view: Callable[..., Any]) -> Callable[..., Any]:
    """Show times in the agency's zone, and put the user's name to their changes."""

    @wraps(view)
    def wrapped(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        member = members.current_member(request)
        with timezone.override(member.agency.zone if member else None):
            with history.set_actor(request.user):
                response = view(request, *args, **kwargs)
            return response.render() if hasattr(response, "render") else response

    return wrapped
