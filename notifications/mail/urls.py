from django.urls import path

from notifications.mail import hooks, views

urlpatterns = [
    path("hooks/email/<path:rest>", hooks.webhook),
    path("unsubscribe/<str:token>/", views.unsubscribe),
]
