from django.apps import AppConfig


class ConsoleConfig(AppConfig):
    name = "warning.console"

    def ready(self) -> None:
        from warning.console import swapping
