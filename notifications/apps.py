from importlib import import_module

from django.apps import AppConfig


class NotificationsConfig(AppConfig):
    name = "notifications"

    def ready(self) -> None:
        # Every process must know the purposes that these register.
        for module in ("alarm", "approval"):
            import_module(f"notifications.{module}")
