from django.apps import AppConfig


class BridgeConfig(AppConfig):
    name = "notifications.bridge"

    def ready(self) -> None:
        from notifications.bridge import checks, jobs, plan, purposes
        from notifications.bridge.api import views
        from notifications.bridge.calls import incoming
