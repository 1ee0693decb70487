import logging
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, ValidationError
from django.db.models import ProtectedError, RestrictedError
from rest_framework import serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from directory.base.errors import OUTAGES, Conflict

logger = logging.getLogger(__name__)


def explain(error: Exception, context: dict[str, Any]) -> Response | None:
    """Give the plain functions' refusals their HTTP form."""
    if isinstance(error, ValidationError):
        return Response(serializers.as_serializer_error(error), 400)
    if isinstance(error, Conflict):
        return Response({"detail": str(error)}, 409)
    if isinstance(error, ProtectedError | RestrictedError):
        users = ", ".join(sorted(map(str, error.args[1]))[:5])
        return Response({"detail": f"This is still used by {users}."}, 409)
    if isinstance(error, RequestDataTooBig):
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20
        return Response({"detail": f"A request body may be at most {limit} MB."}, 413)
    if isinstance(error, OUTAGES):
        logger.error("The database failed: %s", type(error).__name__)
        why = "The database is away, or its disk is full. Try again."
        return Response({"detail": why}, 503, headers={"Retry-After": "1"})
    return exception_handler(error, context)
