from django.apps import AppConfig


class ReadinessConfig(AppConfig):
    name = "directory.readiness"

    def ready(self) -> None:
        from directory.readiness import api
