from django.apps import AppConfig


class TwilioConfig(AppConfig):
    name = "notifications.channels.twilio"

    def ready(self) -> None:
        from notifications.channels.twilio import provider
