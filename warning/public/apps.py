from django.apps import AppConfig


class PublicConfig(AppConfig):
    name = "warning.public"

    def ready(self) -> None:
        from warning.public import jobs
