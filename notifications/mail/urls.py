from django.urls import path

from notifications.mail import hooks

urlpatterns = [path("hooks/email/<path:rest>", hooks.webhook)]
