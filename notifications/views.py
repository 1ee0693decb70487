"""The page behind an email's link, and the health probe."""

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from notifications.answers import answer_delivery
from notifications.channels.jobs import News, Report
from notifications.heartbeats import health
from notifications.links import linked_delivery
from notifications.models import Kind
from notifications.outbox.settle import settle
from notifications.purposes import purpose_of
from notifications.wording import labelled, text_in


@csrf_exempt  # The link itself is the secret.
@never_cache
def answer(request: HttpRequest, token: str) -> HttpResponse:
    """Mail scanners fetch every link, so only a pressed button acts."""
    delivery = linked_delivery("answer", token)
    notification = delivery.notification
    text, language = text_in(notification, delivery.language)
    buttons = purpose_of(notification).buttons
    if notification.kind != Kind.PAGE:
        buttons = {"confirmed": "Recibido" if language.startswith("es") else "I got this message"}
    chosen, result = request.POST.get("answer", ""), ""
    if chosen in buttons and notification.kind == Kind.PAGE:
        result = answer_delivery(delivery, chosen, "by email link")
    elif chosen in buttons:
        settle([Report(delivery.pk, News.CONFIRMED)])
        result = "Gracias." if language.startswith("es") else "Thank you."
    context = {
        "notification": notification,
        "language": language,
        "text": labelled(notification, text, language),
        "buttons": buttons,
        "result": result,
    }
    return render(request, "notifications/answer.html", context)


def healthz(request: HttpRequest) -> HttpResponse:
    try:
        parts = {"database": True} | health()
    except DatabaseError:
        parts = {"database": False}
    response = JsonResponse(parts, status=200 if all(parts.values()) else 503)
    # Otherwise Django logs an error for each probe while we start.
    vars(response)["_has_been_logged"] = True
    return response
