from django.apps import AppConfig


class ZonesConfig(AppConfig):
    name = "warning.zones"

    def ready(self) -> None:
        from warning.zones import api
