from django.apps import AppConfig


class CadConfig(AppConfig):
    name = "warning.cad"

    def ready(self) -> None:
        from warning.cad import api, mailboxes, plan
