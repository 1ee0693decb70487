import re
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import resolve

from notifications.channels.routes import phone_providers

View = Callable[[HttpRequest], HttpResponse]

# The largest body in MB, by the first prefix that fits. Each importer has a limit of its own too.
BODY_LIMITS = {
    "/admin/login/": 1,
    "/admin/": 260,
    "/api/": 260,
    "/console/": 30,
    "/hooks/email/": 30,
    "": 1,
}


def limit_bodies(get_response: View) -> View:
    """Refuse by the declared length, before anything is read or spooled to disk."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = str(request.META.get("CONTENT_LENGTH") or 0)
        limit = next(mb for path, mb in BODY_LIMITS.items() if request.path_info.startswith(path))
        if not length.isdecimal() or len(length) > 18 or int(length) > limit * 2**20:
            return JsonResponse(
                {"detail": f"A request here may be at most {limit} MB."}, status=413
            )
        return get_response(request)

    return middleware


def refuse_nul(get_response: View) -> View:
    """PostgreSQL cannot even compare one. Webhooks drop theirs, so as never to lose a reply."""

    def middleware(request: HttpRequest) -> HttpResponse:
        typed = request.content_type == "application/x-www-form-urlencoded"
        form = request.body if typed and not request.path_info.startswith("/hooks/") else b""
        address = request.path_info + request.META.get("QUERY_STRING", "")
        if re.search("\0|%00", address) or re.search(b"\0|%00", form):
            return JsonResponse({"detail": "The request holds a NUL character."}, status=400)
        return get_response(request)

    return middleware


def machines_first(get_response: View) -> View:
    """Take carriers and probes straight to their views.

    They have no session, and a redirect or a refused Host header would lose a reply.
    """
    paths = ("/healthz", "/metrics", *(f"/hooks/{one.name}/" for one in phone_providers()))

    def middleware(request: HttpRequest) -> HttpResponse:
        if not request.path_info.startswith(paths):
            return get_response(request)
        match = resolve(request.path_info)
        response: HttpResponse = match.func(request, *match.args, **match.kwargs)
        return response

    return middleware


def behind_tls(get_response: View) -> View:
    """Under an https PUBLIC_URL a request came by TLS, unless the proxy says that it did not.

    The usual rule is the reverse, which turns a proxy that says nothing into a redirect loop.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        if settings.SECURE_SSL_REDIRECT and request.headers.get("X-Forwarded-Proto") != "http":
            request.META["wsgi.url_scheme"] = "https"
        return get_response(request)

    return middleware
