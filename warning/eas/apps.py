from django.apps import AppConfig


class EasConfig(AppConfig):
    name = "warning.eas"
    verbose_name = "Emergency Alert System"

    def ready(self) -> None:
        from warning.eas import api, checks, jobs
        from warning.eas.area_plan import plan
        from warning.eas.compose import actions
        from warning.eas.delivery import purposes
