from django.urls import path

from notifications.audio import views

urlpatterns = [
    path("audio/<slug:key>/", views.audio),
    path("hooks/twilio/voice/", views.voice),
    path("hooks/twilio/voice/message/", views.voice, {"offers": False}),
    path("hooks/twilio/voice/key/<int:pk>/", views.voice_key),
    path("hooks/twilio/dictation/<int:pk>/<slug:step>/", views.dictate),
    path("hooks/twilio/dictation/<int:pk>/<slug:step>/<int:waits>/", views.dictate),
]
