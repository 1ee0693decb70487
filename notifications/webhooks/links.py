"""The page behind an email's link."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from notifications.channels.reports import Outcome, Report
from notifications.content.links import linked_delivery
from notifications.content.purposes import purpose_of
from notifications.content.wording import choices_in, labeled, phrase, text_in
from notifications.flow.answers import answer_delivery
from notifications.flow.results import apply_reports
from notifications.inbox import choices
from notifications.models import Kind, State
from notifications.models.thread import Thread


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
        buttons = choices_in(notification.choices, language) or buttons
        if notification.is_warning:
            buttons[choices.HELP_KEY] = phrase("help_button", language)
    chosen, result = request.POST.get("answer", ""), ""
    if chosen in buttons and notification.kind == Kind.PAGE:
        result = answer_delivery(delivery, chosen, "by email link")
    elif chosen in buttons:
        result = "Gracias." if language.startswith("es") else "Thank you."
        if not choices.is_offered(notification, chosen):
            apply_reports([Report(delivery.pk, Outcome.CONFIRMED)])
        elif choices.press(notification, chosen, delivery.channel, delivery.address, delivery):
            result = phrase("plea_taken", language, emergency="911")
    thread, now = Thread(notification), timezone.now()
    stands = notification.kind == Kind.CALLOUT and thread.stands(now)
    newer = [one for one in thread.current(now) if thread.message_of(one).pk > notification.pk]
    over = notification.lifted_at or notification.state in (State.CANCELLED, State.EXPIRED)
    context = {
        "newer": [text_in(one, language)[0] for one in newer[:1]],
        "note": phrase("withdrawn_written", language) if over and not stands else "",
        "newer_note": phrase("newer", language),
        "notification": notification,
        "language": language,
        "text": labeled(notification, text, language),
        "buttons": buttons,
        "result": result,
    }
    return render(request, "notifications/answer.html", context)
