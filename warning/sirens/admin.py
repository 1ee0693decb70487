from django.contrib import admin

from directory.base.admin.scoped import AgencyAdmin, ReadOnly
from directory.models import Role
from warning.sirens.models import Activation, ScheduledTest, Siren, SirenSystem


@admin.register(Siren)
class SirenAdmin(AgencyAdmin):
    list_display = ["number", "location", "latitude", "longitude", "elevation", "alarm"]
    list_display_links = ["number", "location"]
    search_fields = ["number", "location"]


@admin.register(SirenSystem)
class SirenSystemAdmin(AgencyAdmin):
    read_role = Role.ADMIN  # Whoever knows the secret can sound the sirens.
    list_display = ["__str__", "controller_url", "polled_at", "fault"]


@admin.register(ScheduledTest)
class ScheduledTestAdmin(AgencyAdmin):
    list_display = ["name", "weekday", "week", "months", "at", "last_day", "owed"]


@admin.register(Activation)
class ActivationAdmin(ReadOnly, AgencyAdmin):
    list_display = ["due_at", "__str__", "reason", "cycle", "state", "heard_by"]
    list_filter = ["state", "signal"]
    search_fields = ["reason"]
    exclude = ["command_id", "news_told"]
