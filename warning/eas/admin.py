from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse

from directory.base.admin.scoped import AgencyAdmin, AgencyFilter, AgencyInline, ReadOnly, member_of
from directory.base.errors import Conflict, describe
from directory.models import Role
from warning.eas import downloads
from warning.eas.area_plan.logbook import export_log
from warning.eas.compose import approval
from warning.eas.delivery import follow_up, withdrawal
from warning.eas.models import (
    AreaPlan,
    Entry,
    EventCode,
    Line,
    Message,
    Relay,
    RotaMonth,
    StationTest,
)


@admin.register(AreaPlan)
class AreaPlanAdmin(AgencyAdmin):
    list_display = ["area_name", "network", "relay_minutes", "confirm_seconds"]


@admin.register(EventCode)
class EventCodeAdmin(AgencyAdmin):
    list_display = ["code", "name", "warning", "category", "severity"]


@admin.register(RotaMonth)
class RotaMonthAdmin(AgencyAdmin):
    list_display = ["month", "daytime", "station", "source", "notifier", "at"]


@admin.register(Line)
class LineAdmin(AgencyAdmin):
    read_role = Role.ADMIN
    list_display = ["station", "number", "invented"]


@admin.register(StationTest)
class StationTestAdmin(AgencyAdmin):
    write_role = Role.DISPATCHER
    list_display = ["at", "station", "event", "received", "recorded_by"]
    list_filter = ["event", ("station", AgencyFilter)]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.recorded_by = str(member_of(request))
        super().save_model(request, obj, form, change)


class RelayInline(ReadOnly, AgencyInline):
    model = Relay
    fields = ["name", "status", "aired_at", "reported_by", "failure"]
    readonly_fields = ["status"]


class EntryInline(ReadOnly, AgencyInline):
    model = Entry
    fields = ["at", "text", "actor"]


@admin.register(Message)
class MessageAdmin(ReadOnly, AgencyAdmin):
    list_display = ["__str__", "mode", "state", "notifier", "area", "created_at"]
    list_filter = ["mode", "state"]
    search_fields = ["text", "header"]
    readonly_fields = ["script"]
    fields = [
        *("mode", "state", "problem", "notifier", "event_name", "area", "script", "header"),
        *("wea_short", "wea_long", "audio_missing", "created_by", "approved_by", "handled_by"),
        *("issued_at", "expires_at", "aired_at", "relay_due_at", "replaces"),
    ]
    inlines = [EntryInline, RelayInline]
    actions = ["approve", "refuse", "cancel", "retry", "handled", "audio", "cap", "log"]

    def _act(self, request: HttpRequest, rows: QuerySet[Message], act: Callable[..., Any]) -> Any:
        """One at a time: a slip of “select all” must not put several messages on the air."""
        try:
            if len(rows) != 1:
                raise Conflict("Choose one message.")
            result = act(rows[0], member_of(request))
        except (Conflict, PermissionDenied, ValidationError) as error:
            self.message_user(request, describe(error), messages.ERROR)
            return None
        if result is None:
            self.message_user(request, f"{rows[0]} is now {rows[0].state}.")
        return result

    @admin.action(description="Approve, and send to the stations")
    def approve(self, request: HttpRequest, rows: QuerySet[Message]) -> None:
        self._act(request, rows, approval.approve)

    @admin.action(description="Refuse")
    def refuse(self, request: HttpRequest, rows: QuerySet[Message]) -> None:
        self._act(request, rows, approval.refuse)

    @admin.action(description="Cancel")
    def cancel(self, request: HttpRequest, rows: QuerySet[Message]) -> None:
        self._act(request, rows, withdrawal.cancel)

    @admin.action(description="Try the local primaries again")
    def retry(self, request: HttpRequest, rows: QuerySet[Message]) -> None:
        self._act(request, rows, follow_up.retry)

    @admin.action(description="Mark as dealt with by other means")
    def handled(self, request: HttpRequest, rows: QuerySet[Message]) -> None:
        self._act(request, rows, partial(follow_up.mark_handled, note="By other means."))

    @admin.action(description="Download the audio (real EAS tones: do not play aloud)")
    def audio(self, request: HttpRequest, rows: QuerySet[Message]) -> Any:
        return self._act(request, rows, lambda message, _: downloads.audio_download(message))

    @admin.action(description="Download the CAP")
    def cap(self, request: HttpRequest, rows: QuerySet[Message]) -> Any:
        return self._act(request, rows, lambda message, _: downloads.cap_download(message))

    @admin.action(description="Export the whole station log")
    def log(self, request: HttpRequest, rows: QuerySet[Message]) -> HttpResponse:
        return downloads.log_download(export_log(member_of(request).agency))
