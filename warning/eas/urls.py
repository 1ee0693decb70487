from django.urls import path

from warning.eas import views
from warning.eas.api.messages import MessageViewSet
from warning.eas.delivery import lines

# These name files, so they lack the slash that the router would add.
_FILES = {
    "eas-messages/<int:pk>/audio.wav": "audio",
    "eas-messages/<int:pk>/cap.xml": "cap",
    "eas-log.csv": "log",
}

urlpatterns = [
    *(
        path(f"api/v1/{route}", MessageViewSet.as_view({"get": name}))
        for route, name in _FILES.items()
    ),
    path("cap/<slug:slug>/", views.feed),
    path("cap/<slug:slug>/<uuid:key>.xml", views.document),
    path("cap/<slug:slug>/<uuid:key>-cancel.xml", views.document, {"cancel": True}),
    *(
        path(f"{part}/<str:token>/", views.call_audio, {"part": part})
        for part in (lines.WHOLE, lines.START, lines.END)
    ),
]
