from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.urls import resolve

View = Callable[[HttpRequest], HttpResponse]

MACHINE_PATHS = ("/hooks/twilio/", "/healthz")


def machines_first(get_response: View) -> View:
    """Take carriers and probes straight to their views.

    They have no session, and a redirect or a refused Host header would lose a reply.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        if not request.path_info.startswith(MACHINE_PATHS):
            return get_response(request)
        match = resolve(request.path_info)
        response: HttpResponse = match.func(request, *match.args, **match.kwargs)
        return response

    return middleware
