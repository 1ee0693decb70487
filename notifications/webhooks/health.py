"""The probe that monitors and proxies call."""

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse

from notifications.workers.heartbeats import health


def healthz(request: HttpRequest) -> HttpResponse:
    try:
        parts = {"database": True} | health()
    except DatabaseError:
        parts = {"database": False}
    response = JsonResponse(parts, status=200 if all(parts.values()) else 503)
    # Otherwise Django logs an error for each probe while we start.
    vars(response)["_has_been_logged"] = True
    return response
