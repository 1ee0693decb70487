from django.apps import AppConfig


class NotificationsConfig(AppConfig):
    name = "notifications"

    def ready(self) -> None:
        from notifications import api
        from notifications.alarms import accounts, checks, disk, fallback, sends, trouble
        from notifications.alarms import jobs as alarm_jobs
        from notifications.compose import plan, proofs
        from notifications.flow import approval
        from notifications.inbox import watching
        from notifications.replies import jobs
        from notifications.workers import heartbeats
