from django.urls import include, path

from notifications.bridge import hooks

_hooks = [
    path("<int:pk>/join/<int:delivery_id>/", hooks.join),
    path("<int:pk>/hold/", hooks.hold),
    path("<int:pk>/announce/", hooks.announce),
    path("<int:pk>/event/", hooks.event),
    path("<int:pk>/recorded/", hooks.recorded),
    path("legs/<int:pk>/<slug:name>/", hooks.step),
    path("pin/", hooks.pin),
    path("member/", hooks.member),
    path("officials/<int:pk>/", hooks.choose),
    path("officials/<int:pk>/<int:network_id>/<int:draft_id>/", hooks.activate),
]
urlpatterns = [path("hooks/twilio/bridge/", include(_hooks))]
