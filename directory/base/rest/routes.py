"""The routes under /api/v1/. Any app adds its own with `router.register`."""

from rest_framework.routers import SimpleRouter

router = SimpleRouter()
