"""Admin pages for agencies, access and contacts."""

import auditlog.admin  # noqa: F401
import django.contrib.auth.admin  # noqa: F401
from auditlog.models import LogEntry
from django.contrib import admin
from django.contrib.auth.models import Group as PermissionGroup

from directory.admin import access, agency, contacts

__all__ = ["access", "agency", "contacts"]

# Roles replace permission groups, and the one log of all agencies' changes is for nobody.
admin.site.unregister([PermissionGroup, LogEntry])
