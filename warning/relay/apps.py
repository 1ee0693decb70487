from django.apps import AppConfig


class RelayConfig(AppConfig):
    name = "warning.relay"

    def ready(self) -> None:
        from warning.relay import actions, api, mailboxes, purposes
