"""The terms and the privacy policy of an agency that has none of its own.

Carriers' reviewers read both. They are in English and in a model's Spanish.
"""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from directory.models import Agency, Channel
from notifications.channels.routes import routes
from notifications.models import Lane
from warning.public import consent
from warning.public.language import in_their_language, language_of
from warning.public.signup import readable
from warning.public.words import WORDS

# Each section is its heading and its text, in English and then in Spanish.
_SECTIONS = {
    "terms": [
        (
            "The program",
            "{agency} sends emergency alerts to people who sign up: warnings of danger, what to "
            "do, and when it is over. It sends routine notices, such as road work, only if you "
            "choose them. You choose text messages (SMS), automated calls and email separately, "
            "and none is a condition of any service.",
            "El programa",
            "{agency} envía alertas de emergencia a quienes se inscriben: avisos de peligro, qué "
            "hacer y cuándo termina. Envía avisos de rutina, como obras viales, solo si usted los "
            "elige. Usted elige por separado los mensajes de texto (SMS), las llamadas "
            "automáticas y el correo, y ninguno es condición para recibir servicio alguno.",
        ),
        (
            "Frequency and cost",
            "Message frequency varies, and an alert can come at any hour. Signing up is free. "
            "Message and data rates may apply.",
            "Frecuencia y costo",
            "La frecuencia de los mensajes varía, y una alerta puede llegar a cualquier hora. "
            "Inscribirse es gratis. Pueden aplicarse tarifas de mensajes y datos (Message and "
            "data rates may apply).",
        ),
        (
            "Stopping",
            "Reply STOP to a text to get no more texts from that number, and START to get them "
            "again. Each alert by email has a link to unsubscribe. To stop calls, or everything, "
            "open your record on the sign-up page and change or delete it.",
            "Cómo cancelar",
            "Responda STOP a un texto para no recibir más textos de ese número, y START para "
            "volver a recibirlos. Cada alerta por correo trae un enlace para darse de baja. Para "
            "cancelar las llamadas, o todo, abra su registro en la página de inscripción y "
            "cámbielo o bórrelo.",
        ),
        (
            "Your part",
            "Sign up only a number or email address that is yours, and remove it if you give "
            "it up.",
            "Su parte",
            "Inscriba solo un número o correo que sea suyo, y quítelo si deja de usarlo.",
        ),
        (
            "Limits",
            "An alert can be late, or not arrive. Carriers are not liable for delayed or "
            "undelivered messages. Keep another way to be warned, such as a weather radio. Do "
            "not reply to ask for rescue: in an emergency, call 911.",
            "Límites",
            "Una alerta puede tardar o no llegar. Las compañías telefónicas no responden por "
            "mensajes retrasados o no entregados. Tenga otra forma de enterarse, como un radio "
            "meteorológico. No responda para pedir auxilio: en una emergencia, llame al 911.",
        ),
    ],
    "privacy": [
        (
            "What we keep",
            "{agency} keeps the name, phone numbers, email addresses, places, language and "
            "choices that you give, any need for help that you tell us of, "
            "what you agreed to and when, the messages sent to you, and "
            "your replies. To limit abuse, it notes the internet address that asks for a code.",
            "Qué guardamos",
            "{agency} guarda el nombre, los teléfonos, los correos, los lugares, el idioma y las "
            "opciones que usted indica, "
            "las necesidades que nos comunique, "
            "lo que aceptó y cuándo, los mensajes que se le envían y "
            "sus respuestas. Para limitar abusos, anota la dirección de internet que pide una "
            "clave.",
        ),
        (
            "How we use it",
            "We use it to send you the alerts that you asked for, to learn whether they reached "
            "you, and to follow up in an emergency if they did not. Cookies serve only to keep "
            "the form safe, your record open and your language as you chose it.",
            "Para qué lo usamos",
            "Lo usamos para enviarle las alertas que pidió, saber si le llegaron y, si no, "
            "buscarle en una emergencia. Las cookies solo sirven para proteger el formulario y "
            "mantener abierto su registro y el idioma que eligió.",
        ),
        (
            "Who else gets it",
            "We do not sell your information. We do not share your mobile number, or your consent "
            "to texts, with third parties or affiliates for marketing or promotion. The companies "
            "that carry our messages get what they need to deliver them, and a map service may "
            "see which part of the map you view. We disclose more only to respond to an "
            "emergency, or where the law requires it.",
            "Quién más lo recibe",
            "No vendemos sus datos. No compartimos su número de celular, ni su consentimiento "
            "para recibir textos, con terceros ni afiliados para fines de marketing o promoción. "
            "Las empresas que llevan nuestros mensajes reciben lo necesario para entregarlos, y "
            "un servicio de mapas puede ver qué parte del mapa consulta. Solo revelamos más para "
            "atender una emergencia, o cuando la ley lo exige.",
        ),
        (
            "Changing or deleting it",
            "You can see, change or delete your record at any time on the sign-up page. After "
            "you delete it, we keep your number or email so as not to contact you. Backups hold "
            "a copy until they are replaced.",
            "Cómo cambiarlo o borrarlo",
            "Puede ver, cambiar o borrar su registro cuando quiera en la página de inscripción. "
            "Después de borrarlo, conservamos su número o correo para no contactarle. Los "
            "respaldos guardan una copia hasta que se reemplazan.",
        ),
    ],
}


@in_their_language
def page(request: HttpRequest, slug: str, name: str) -> HttpResponse:
    agency, language = get_object_or_404(Agency, slug=slug), language_of(request)
    if own := consent.own_pages(agency)[name]:
        return redirect(own)
    halves = [one[2:] if language == "es" else one[:2] for one in _SECTIONS[name]]
    senders = routes(Channel.SMS, Lane.BULK)
    context = {
        "agency": agency,
        "language": language,
        "w": WORDS[language],
        "title": WORDS[language][name],
        "sections": [(heading, text.format(agency=agency)) for heading, text in halves],
        "number": readable(senders[0].sender) if senders else "",
        "links": consent.links(agency, language),
    }
    return render(request, "public/policy.html", context)
