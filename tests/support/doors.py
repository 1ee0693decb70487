import re

from directory.base.rest.routes import router
from warning.site.urls import urlpatterns


def api_routes():
    """Path, method and view of each route, with a real row's key where there is one."""
    assert urlpatterns  # Importing them is what fills the router.
    for pattern in router.urls:
        view = pattern.callback
        row = view.cls.queryset.first() if view.cls.queryset is not None else None
        key = str(getattr(row, view.cls.lookup_field, 1))
        path = re.sub(r"\(\?P<\w+>[^)]*\)", key, str(pattern.pattern)).strip("^$").replace("\\", "")
        for method in set(view.actions) - {"head"}:
            yield f"/api/v1/{path.removesuffix('?')}", method, view
