from django.urls import path

from notifications.channels.email import callbacks
from notifications.mail import views

urlpatterns = [
    path("hooks/email/<path:rest>", callbacks.webhook),
    path("unsubscribe/<str:token>/", views.unsubscribe),
]
