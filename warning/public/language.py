"""Which language a resident reads. A choice lasts from one visit to the next."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.cache import patch_vary_headers

from warning.public.words import WORDS

COOKIE = "lang"
_A_YEAR = 365 * 86_400


def language_of(request: HttpRequest) -> str:
    chosen = request.GET.get("lang") or request.COOKIES.get(COOKIE)
    asked = chosen or request.headers.get("Accept-Language", "")[:2]
    return asked if asked in WORDS else "en"


def in_their_language(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def wrapped(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response = view(request, *args, **kwargs)
        if (chosen := request.GET.get("lang")) in WORDS:
            response.set_cookie(COOKIE, chosen, max_age=_A_YEAR, samesite="Lax")
        patch_vary_headers(response, ["Accept-Language", "Cookie"])
        return response

    return wrapped
