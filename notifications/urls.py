from django.urls import path

from notifications.channels.routes import phone_providers
from notifications.webhooks import health, links, providers

urlpatterns = [
    path("healthz", health.healthz),
    path("answer/<str:token>/", links.answer),
    *(url for provider in phone_providers() for url in providers.urls_of(provider)),
]
