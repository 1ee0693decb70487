from django.urls import path

from notifications.audio import views

urlpatterns = [
    path("audio/<slug:key>/", views.audio),
    path("hooks/twilio/voice/", views.voice),
    path("hooks/twilio/voice/message/", views.voice, {"offers": False}),
]
