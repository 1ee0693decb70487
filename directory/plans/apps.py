from django.apps import AppConfig


class PlansConfig(AppConfig):
    name = "directory.plans"

    def ready(self) -> None:
        from directory.plans import plan
