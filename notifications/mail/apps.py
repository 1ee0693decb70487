from django.apps import AppConfig


class MailConfig(AppConfig):
    name = "notifications.mail"

    def ready(self) -> None:
        from notifications.mail import checks, jobs, receivers
