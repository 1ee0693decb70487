import time
from typing import Any

from django.conf import settings
from django.core.cache import cache
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from directory.models import Membership


class PerUser(BaseThrottle):
    """Stops one runaway script from taking the web server from everyone else."""

    def allow_request(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, Membership):
            return True
        key = f"requests:{request.auth.pk}:{int(time.time() // 60)}"
        cache.add(key, 0, 120)
        return bool(cache.incr(key) <= settings.API_REQUESTS_PER_MINUTE)

    def wait(self) -> float:
        return 60 - time.time() % 60
