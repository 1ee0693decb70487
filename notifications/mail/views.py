from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from directory.models import Channel, OptOut
from notifications.content.links import linked_delivery
from notifications.mail.tracking import opt_out

_WORDS = {
    "en": {
        "question": "Stop all email to {address}? This includes emergency warnings. "
        "Calls and texts will not change.",
        "button": "Unsubscribe",
        "done": "We will send no more email to {address}. To get it again, contact {agency}.",
    },
    "es": {
        "question": "¿Desea dejar de recibir todos los correos en {address}? Esto incluye los "
        "avisos de emergencia. Las llamadas y los mensajes de texto no cambiarán.",
        "button": "Cancelar la suscripción",
        "done": "No enviaremos más correos a {address}. Para volver a recibirlos, "
        "comuníquese con {agency}.",
    },
}


@csrf_exempt  # Mailbox providers post with no cookie (RFC 8058); the link itself is the secret.
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def unsubscribe(request: HttpRequest, token: str) -> HttpResponse:
    """Mail scanners fetch every link, so only a POST acts."""
    row = linked_delivery("unsubscribe", token)
    agency, language = row.notification.agency, "es" if row.language[:2] == "es" else "en"
    if request.method == "POST":
        opt_out(row, "They used the unsubscribe link.")
    gone = OptOut.objects.filter(agency=agency, channel=Channel.EMAIL, address=row.address)
    words = {
        name: text.format(address=row.address, agency=agency)
        for name, text in _WORDS[language].items()
    }
    context = {"notification": row.notification, "language": language, "gone": gone.exists()}
    return render(request, "mail/unsubscribe.html", context | words)
