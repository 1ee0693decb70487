from importlib import import_module

from csp.decorators import csp_update
from django.apps import apps
from django.contrib import admin
from django.http import HttpResponse
from django.urls import include, path
from django.utils.module_loading import autodiscover_modules, module_has_submodule
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from directory.rest.routes import router

autodiscover_modules("api")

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
    *(
        path("", include(import_module(f"{app.name}.urls")))
        for app in apps.get_app_configs()
        if app.name.split(".")[0] in ("directory", "notifications", "warning")
        and app.name != "warning.site"
        and module_has_submodule(app.module, "urls")
    ),
]
