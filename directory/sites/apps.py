from django.apps import AppConfig


class SitesConfig(AppConfig):
    name = "directory.sites"

    def ready(self) -> None:
        from directory.sites import api, checks
