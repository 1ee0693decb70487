from django.contrib import admin

from directory.admin.base import AgencyAdmin
from warning.sirens.models import Siren


@admin.register(Siren)
class SirenAdmin(AgencyAdmin):
    list_display = ["number", "location", "latitude", "longitude", "elevation"]
    list_display_links = ["number", "location"]
    search_fields = ["number", "location"]
