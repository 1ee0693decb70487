from django.urls import include, path

from notifications.bridge import webhooks

_hooks = [
    path("<int:pk>/join/<int:delivery_id>/", webhooks.join),
    path("<int:pk>/voicemail/<int:delivery_id>/", webhooks.voicemail),
    path("<int:pk>/hold/", webhooks.hold),
    path("<int:pk>/announce/", webhooks.announce),
    path("<int:pk>/event/", webhooks.event),
    path("<int:pk>/recorded/", webhooks.recorded),
    path("legs/<int:pk>/<slug:name>/", webhooks.step),
    path("pin/", webhooks.pin),
    path("member/", webhooks.member),
    path("officials/<int:pk>/", webhooks.choose),
    path("officials/<int:pk>/<int:network_id>/<int:draft_id>/", webhooks.activate),
]
urlpatterns = [path("hooks/twilio/bridge/", include(_hooks))]
