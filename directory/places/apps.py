from django.apps import AppConfig


class PlacesConfig(AppConfig):
    name = "directory.places"
    verbose_name = "Addresses"

    def ready(self) -> None:
        from directory.places import checks, jobs
        from directory.places.api import views
