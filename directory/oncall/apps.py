from django.apps import AppConfig


class OnCallConfig(AppConfig):
    name = "directory.oncall"
    verbose_name = "On-call"
