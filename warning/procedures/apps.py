from django.apps import AppConfig


class ProceduresConfig(AppConfig):
    name = "warning.procedures"

    def ready(self) -> None:
        from warning.procedures import api, checks, jobs, plan, purposes
        from warning.procedures.actions import basic, bridge
