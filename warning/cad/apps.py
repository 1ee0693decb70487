from django.apps import AppConfig


class CadConfig(AppConfig):
    name = "warning.cad"
    verbose_name = "CAD"

    def ready(self) -> None:
        from warning.cad import api, mailboxes, plan
