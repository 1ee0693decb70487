from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps

from legacy.outside_apps import wire_outside_apps


class DirectoryConfig(AppConfig):
    name = "directory"
    default = True

    def ready(self) -> None:
        from directory import api, checks, jobs
        from directory.base import bulk, locks, turns

        wire_outside_apps()


class AdminConfig(admin_apps.AdminConfig):
    default = False
    default_site = "directory.base.admin.site.AgencySite"
