"""Phone providers' webhooks. Each commits what it heard and answers at once."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from django.views.decorators.csrf import csrf_exempt

from notifications.channels.provider import PROVIDERS, PhoneProvider
from notifications.content.speech import twiml
from notifications.flow.receipts import take_receipt
from notifications.models import Delivery
from notifications.replies import calls
from notifications.replies.inbound import receive

View = Callable[..., HttpResponse]


def signed_by(name: str) -> Callable[[View], View]:
    """Refuse any request that this provider has not signed."""

    def guard(view: View) -> View:
        @csrf_exempt
        @wraps(view)
        def checked(request: HttpRequest, **kwargs: Any) -> HttpResponse:
            provider = PROVIDERS[name]
            assert isinstance(provider, PhoneProvider)
            if request.method != "POST" or not provider.is_signed(request):
                refusal = f"This needs a POST with {name.title()}'s signature."
                return HttpResponse(refusal, "text/plain", 403)
            return view(request, **kwargs)

        return checked

    return guard


def urls_of(provider: PhoneProvider) -> list[URLPattern]:
    views: dict[str, View] = {
        "sms/": _text,
        "status/<str:lane>/<int:pk>/": _receipt,
        "call/<int:pk>/": _call,
        "heard/<int:pk>/<str:answered_by>/": _heard,
        "key/<int:pk>/": _key,
    }
    guard = signed_by(provider.name)
    return [
        path(f"hooks/{provider.name}/{route}", guard(partial(view, provider)))
        for route, view in views.items()
    ]


def _text(provider: PhoneProvider, request: HttpRequest) -> HttpResponse:
    try:
        text = provider.read_text(request)
    except ValidationError as error:
        return HttpResponse(error.message, "text/plain", 400)
    receive(*text)
    return twiml()


def _receipt(provider: PhoneProvider, request: HttpRequest, lane: str, pk: int) -> HttpResponse:
    take_receipt(lane, provider.read_receipt(request, pk))
    return HttpResponse(status=204)


def _call(provider: PhoneProvider, request: HttpRequest, pk: int) -> HttpResponse:
    event = provider.read_call(request)
    return twiml(calls.answered(_delivery(pk), event.call_id, event.answered_by))


def _heard(
    provider: PhoneProvider, request: HttpRequest, pk: int, answered_by: str
) -> HttpResponse:
    return twiml(calls.heard(_delivery(pk), provider.read_call(request).call_id, answered_by))


def _key(provider: PhoneProvider, request: HttpRequest, pk: int) -> HttpResponse:
    event = provider.read_call(request)
    return twiml(calls.pressed(_delivery(pk), event.call_id, event.digits))


def _delivery(pk: int) -> Delivery:
    rows = Delivery.objects.select_related("notification__agency").defer("notification__to")
    return get_object_or_404(rows, pk=pk)
