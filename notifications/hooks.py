"""Twilio's webhooks. Each commits what it heard and answers at once."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.csrf import csrf_exempt
from twilio.request_validator import RequestValidator

from notifications import calls
from notifications.channels.jobs import News, Report
from notifications.channels.phone import call_news, message_news
from notifications.channels.routes import twilio_accounts
from notifications.models import Delivery, Lane, Status
from notifications.outbox.settle import settle
from notifications.replies.inbound import receive
from notifications.speech import twiml

View = Callable[..., HttpResponse]


def from_twilio(view: View) -> View:
    """Refuse what is not signed. The URL comes from PUBLIC_URL, since a proxy changes ours."""

    @csrf_exempt
    @wraps(view)
    def checked(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        signature = request.headers.get("X-Twilio-Signature", "")
        query = request.META.get("QUERY_STRING")
        url = f"{settings.PUBLIC_URL}{request.path_info}{'?' + query if query else ''}"
        tokens = [a[name] for a in twilio_accounts().values() for name in ("token", "old_token")]
        if request.method != "POST" or not any(
            RequestValidator(token).validate(url, request.POST, signature)
            for token in filter(None, tokens)
        ):
            return HttpResponse("This needs a POST with Twilio's signature.", "text/plain", 403)
        return view(request, **kwargs)

    return checked


def field(request: HttpRequest, name: str, most: int = 200) -> str:
    return request.POST.get(name, "").replace("\0", "")[:most]


@from_twilio
def sms(request: HttpRequest) -> HttpResponse:
    message_id, sender = field(request, "MessageSid"), field(request, "From")
    if not message_id or not sender:
        return HttpResponse("MessageSid and From are required.", "text/plain", 400)
    receive(message_id, sender, field(request, "Body", 1600))
    return twiml()


@from_twilio
def status(request: HttpRequest, lane: str, pk: int) -> HttpResponse:
    if "CallStatus" in request.POST:
        sid = field(request, "CallSid")
        news, error = call_news(field(request, "CallStatus"), field(request, "ErrorCode"))
    else:
        sid = field(request, "MessageSid")
        news, error = message_news(field(request, "MessageStatus"), field(request, "ErrorCode"))
    take_receipt(lane, Report(pk, news, sid, error))
    return HttpResponse(status=204)


def take_receipt(lane: str, report: Report) -> None:
    if lane == Lane.PAGE:
        # Every text brings a "sent", which seldom adds to what its request told us.
        known = Delivery.objects.filter(pk=report.delivery_id, status=Status.ACCEPTED)
        if report.news != News.ACCEPTED or not known.exists():
            settle([report])
        return
    # Hundreds arrive each second, and the ORM would cost more than the insert.
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO notifications_receipt (delivery_id, news, provider_id, error)"
            " VALUES (%s, %s, %s, %s)",
            [report.delivery_id, str(report.news), report.provider_id, report.error],
        )


def _delivery(pk: int) -> Delivery:
    rows = Delivery.objects.select_related("notification__agency").defer("notification__to")
    return get_object_or_404(rows, pk=pk)


@from_twilio
def call(request: HttpRequest, pk: int) -> HttpResponse:
    sid, answered_by = field(request, "CallSid"), field(request, "AnsweredBy")
    return twiml(calls.answered(_delivery(pk), sid, answered_by))


@from_twilio
def key(request: HttpRequest, pk: int) -> HttpResponse:
    return twiml(calls.pressed(_delivery(pk), field(request, "CallSid"), field(request, "Digits")))
