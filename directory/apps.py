from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps


class DirectoryConfig(AppConfig):
    name = "directory"
    default = True


class AdminConfig(admin_apps.AdminConfig):
    default = False
    default_site = "directory.admin_site.AgencySite"
