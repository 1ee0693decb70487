from django.apps import AppConfig


class EmailConfig(AppConfig):
    name = "notifications.channels.email"

    def ready(self) -> None:
        from notifications.channels.email import provider
