from django.apps import AppConfig


class OperationsConfig(AppConfig):
    name = "warning.operations"

    def ready(self) -> None:
        from warning.operations import checks, imports, jobs, purposes
