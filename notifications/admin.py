from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.template.loader import render_to_string

from directory.base.admin.scoped import AgencyAdmin, AgencyInline, ReadOnly, has_role, member_of
from directory.base.errors import Conflict
from directory.models import Channel, Membership, Role
from notifications.channels.routes import is_configured, settings_for
from notifications.content.wording import gist
from notifications.flow import approval, lifecycle
from notifications.models import (
    Alarm,
    Kind,
    Notification,
    Policy,
    PolicyStep,
    Reply,
    Template,
    Trouble,
)

_EVENTS_SHOWN = 500


@admin.register(Notification)
class NotificationAdmin(ReadOnly, AgencyAdmin):
    list_display = [
        "__str__",
        "created_at",
        "mode",
        "message",
        "state",
        "people",
        "acknowledged_by",
    ]
    list_filter = ["state", "mode", "kind"]
    search_fields = ["text", "code", "reference"]
    ordering = ["-id"]
    actions = ["approve", "refuse", "cancel"]
    fields = [
        ("mode", "kind", "category", "state"),
        "text",
        "translations",
        "channels",
        "people",
        ("created_by", "created_at", "expires_at"),
        ("approval_reason", "approved_by"),
        ("code", "acknowledged_by", "answer"),
        "timeline",
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Notification]:
        return super().get_queryset(request).exclude(kind=Kind.DIRECT)

    def message(self, notification: Notification) -> str:
        return gist(notification.text, 80)

    def people(self, notification: Notification) -> str:
        return "{reached:,} of {recipients:,} reached".format(**notification.counts)

    def timeline(self, notification: Notification) -> str:
        events = notification.events.all()[:_EVENTS_SHOWN]
        return render_to_string("notifications/timeline.html", {"events": events})

    def has_approve_permission(self, request: HttpRequest) -> bool:
        return has_role(request, Role.APPROVER)

    def has_dispatch_permission(self, request: HttpRequest) -> bool:
        return has_role(request, Role.DISPATCHER)

    @admin.action(description="Approve and send", permissions=["approve"])
    def approve(self, request: HttpRequest, queryset: QuerySet[Notification]) -> None:
        _each(request, queryset, approval.approve)

    @admin.action(description="Refuse approval", permissions=["approve"])
    def refuse(self, request: HttpRequest, queryset: QuerySet[Notification]) -> None:
        _each(request, queryset, approval.refuse)

    @admin.action(description="Cancel", permissions=["dispatch"])
    def cancel(self, request: HttpRequest, queryset: QuerySet[Notification]) -> None:
        _each(request, queryset, lifecycle.cancel)


def _each(
    request: HttpRequest, chosen: QuerySet[Notification], act: Callable[[Any, Membership], None]
) -> None:
    for notification in chosen:
        try:
            act(notification, member_of(request))
        except (Conflict, PermissionDenied) as error:
            messages.error(request, str(error))
        else:
            messages.success(request, f"{notification} is now {notification.state}.")


class StepInline(AgencyInline):
    model = PolicyStep
    template = "admin/edit_inline/stacked.html"
    autocomplete_fields = ["groups", "contacts"]
    fields = [
        "position",
        "on_call",
        "backup",
        "groups",
        "contacts",
        ("sms", "voice", "email"),
        "within",
    ]
    min_num = 1


@admin.register(Policy)
class PolicyAdmin(AgencyAdmin):
    list_display = ["name", "slug", "need"]
    list_filter = ["need"]
    search_fields = ["name", "slug"]
    inlines = [StepInline]
    history_includes = ("steps",)


@admin.register(Template)
class TemplateAdmin(AgencyAdmin):
    list_display = ["name", "slug", "text"]
    search_fields = ["name", "slug", "text"]
    autocomplete_fields = ["places", "groups"]

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if db_field.name != "channels":
            return super().formfield_for_dbfield(db_field, request, **kwargs)
        boxes = forms.CheckboxSelectMultiple
        return forms.MultipleChoiceField(
            choices=Channel.choices, widget=boxes, required=False, help_text=db_field.help_text
        )


@admin.register(Reply)
class ReplyAdmin(ReadOnly, AgencyAdmin):
    list_display = ["received_at", "sender", "body", "read_as"]
    list_filter = ["read_as"]
    fields = ["received_at", "sender", "to", "body", "read_as", "kind", "handled_by", "note"]
    search_fields = ["sender", "body"]
    ordering = ["-id"]


@admin.register(Alarm)
class AlarmAdmin(ReadOnly, AgencyAdmin):
    list_display = ["raised_at", "text", "acknowledged_by", "cleared_at"]
    list_filter = ["code"]
    fields = ["code", "text", "advice", "raised_at", "acknowledged_by", "cleared_at"]
    ordering = ["-id"]


@admin.register(Trouble)
class TroubleAdmin(ReadOnly, AgencyAdmin):
    list_display = ["message", "last_at"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return has_role(request, Role.ADMIN)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        for channel in Channel.values:
            if request.method == "GET" and not is_configured(channel):
                needs = settings_for(channel)
                messages.warning(request, f"For {channel}, set {needs} in .env and restart.")
        return super().changelist_view(request, extra_context)
