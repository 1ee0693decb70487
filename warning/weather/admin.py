from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from directory.base.admin.scoped import AgencyAdmin, ReadOnly
from warning.weather.alerts.standards import standards
from warning.weather.models import AlertRecord, ProtectiveAction, WeatherEvent


@admin.register(WeatherEvent)
class WeatherEventAdmin(ReadOnly, AgencyAdmin):
    list_display = ["issued_at", "name", "ends_at", "cancelled"]
    list_filter = ["level", "cancelled"]
    search_fields = ["name", "key"]
    fields = ["name", "key", "summary", "instruction", "issued_at", "ends_at", "cancelled"]


@admin.register(AlertRecord)
class AlertRecordAdmin(ReadOnly, AgencyAdmin):
    list_display = ["received_at", "name", "source", "acted", "why"]
    list_filter = ["acted"]
    search_fields = ["name", "identifier"]


@admin.register(ProtectiveAction)
class ProtectiveActionAdmin(AgencyAdmin):
    list_display = ["event", "action", "action_es"]
    search_fields = ["event", "action"]
    change_list_template = "weather/actions.html"

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        own = set(self.get_queryset(request).values_list("event", flat=True))
        rest = sorted(one for one in standards().values() if one.name not in own)
        return super().changelist_view(request, {"standards": rest} | (extra_context or {}))
