from django.contrib import admin

from directory.base.admin.scoped import AgencyAdmin, ReadOnly
from warning.weather.models import AlertRecord, WeatherEvent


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
