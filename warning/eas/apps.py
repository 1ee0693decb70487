from django.apps import AppConfig


class EasConfig(AppConfig):
    name = "warning.eas"
    verbose_name = "Emergency Alert System"
