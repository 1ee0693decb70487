"""The routes under /api/v1/. Each app registers its own in its `api` module."""

from rest_framework.routers import SimpleRouter

router = SimpleRouter()
