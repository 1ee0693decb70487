from importlib import import_module

from django.apps import AppConfig


class DemoConfig(AppConfig):
    name = "warning.demo"

    def ready(self) -> None:
        import_module("warning.demo.landing")
