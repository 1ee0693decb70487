from django.apps import AppConfig


class SpreadsheetsConfig(AppConfig):
    name = "directory.spreadsheets"

    def ready(self) -> None:
        from directory.spreadsheets import api, jobs
