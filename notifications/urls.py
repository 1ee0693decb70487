from django.urls import path

from notifications import hooks, views

urlpatterns = [
    path("healthz", views.healthz),
    path("answer/<str:token>/", views.answer),
    path("hooks/twilio/sms/", hooks.sms),
    path("hooks/twilio/status/<str:lane>/<int:pk>/", hooks.status),
    path("hooks/twilio/call/<int:pk>/", hooks.call),
    path("hooks/twilio/key/<int:pk>/", hooks.key),
]
