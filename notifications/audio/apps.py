from django.apps import AppConfig


class AudioConfig(AppConfig):
    name = "notifications.audio"

    def ready(self) -> None:
        from notifications.audio import api, jobs, purposes
