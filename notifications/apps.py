from django.apps import AppConfig


class NotificationsConfig(AppConfig):
    name = "notifications"

    def ready(self) -> None:
        from notifications import api
        from notifications.alarms import checks, fallback
        from notifications.compose import plan
        from notifications.flow import approval
        from notifications.replies import jobs
