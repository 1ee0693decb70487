from django.apps import AppConfig


class DemoConfig(AppConfig):
    name = "warning.demo"

    def ready(self) -> None:
        from warning.demo import landing
