from csp.decorators import csp_update
from django.contrib import admin
from django.http import HttpResponse
from django.urls import include, path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from directory.base.rest.routes import router

# Swagger UI styles its own elements inline; scripts stay restricted.
api_docs = csp_update({"style-src": ["'self'", "'unsafe-inline'"]})(
    SpectacularSwaggerSplitView.as_view(url_name="schema")
)

urlpatterns = [
    path("", RedirectView.as_view(url="/console/")),
    path("favicon.ico", lambda request: HttpResponse(status=204)),
    path("admin/", admin.site.urls),
    path("api/v1/", include(router.urls)),
    path("api/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/docs/", api_docs, name="api-docs"),
    path("", include("warning.operations.urls")),
    path("", include("warning.signin.urls")),
    path("", include("warning.console.urls")),
    path("", include("warning.public.urls")),
    path("", include("warning.eas.urls")),
    path("", include("warning.sirens.urls")),
    path("", include("notifications.bridge.urls")),
    path("", include("notifications.audio.urls")),
    path("", include("notifications.mail.urls")),
    path("", include("notifications.unreached.urls")),
    path("", include("notifications.urls")),
    path("", include("directory.readiness.urls")),
    path("", include("directory.oncall.urls")),
]
