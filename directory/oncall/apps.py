from django.apps import AppConfig


class OnCallConfig(AppConfig):
    name = "directory.oncall"
    verbose_name = "On-call"

    def ready(self) -> None:
        from directory.oncall import api, checks, jobs
