from django.urls import path

from notifications.unreached.api import UnreachedViewSet

urlpatterns = [
    path(f"api/v1/notifications/<int:pk>/unreached.{kind}", UnreachedViewSet.as_view({"get": kind}))
    for kind in ("csv", "geojson")
]
