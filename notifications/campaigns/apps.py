from django.apps import AppConfig


class CampaignsConfig(AppConfig):
    name = "notifications.campaigns"

    def ready(self) -> None:
        from notifications.campaigns import api, jobs, purposes
