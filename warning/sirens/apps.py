from django.apps import AppConfig


class SirensConfig(AppConfig):
    name = "warning.sirens"

    def ready(self) -> None:
        from warning.sirens import actions, api, checks, jobs, plan
