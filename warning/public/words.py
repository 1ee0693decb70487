"""Everything that residents read, in English and in a model's Spanish."""

_WORDS = {
    "title": ("Emergency alerts", "Alertas de emergencia"),
    "intro": (
        "Sign up to be warned by text, call or email. To change or delete your record, start "
        "here too.",
        "Inscríbase para recibir avisos por texto, llamada o correo. Para cambiar o borrar su"
        " registro, empiece aquí también.",
    ),
    "address": ("Phone number or email address", "Número de teléfono o correo electrónico"),
    "how": ("For a phone, send my code by", "Si es un teléfono, enviar mi código por"),
    "sms": ("Text", "Texto"),
    "voice": ("Call", "Llamada"),
    "email": ("Email", "Correo"),
    "consent": (
        "I agree to automated emergency calls, texts or emails at this number or address. "
        "Message rates may apply. I can delete my record here at any time.",
        "Acepto recibir llamadas, textos o correos automáticos de emergencia en este número o"
        " dirección. Pueden aplicarse cargos. Puedo borrar mi registro aquí en cualquier "
        "momento.",
    ),
    "send": ("Send me a code", "Enviarme un código"),
    "code": (
        "Enter the six-digit code that we are sending to",
        "Escriba el código de seis dígitos que estamos enviando a",
    ),
    "no_code": (
        "No code? If you once replied STOP to us, text START to that number, or ask for a call.",
        "¿No llega? Si alguna vez nos respondió STOP, envíe START a ese número, o pida una "
        "llamada.",
    ),
    "again": ("Start again", "Empezar de nuevo"),
    "go": ("Continue", "Continuar"),
    "your_code": ("{agency}: your code is {code}", "{agency}: su código es {code}"),
    "name": ("Name", "Nombre"),
    "language": ("Language of my alerts", "Idioma de mis alertas"),
    "points": ("We reach you at", "Le avisamos a"),
    "add": ("Add another phone or email", "Agregar otro teléfono o correo"),
    "remove": ("Remove", "Quitar"),
    "homes": ("Places to be warned about", "Lugares sobre los que quiere avisos"),
    "street": ("Street address", "Dirección"),
    "city": ("City", "Ciudad"),
    "pin": ("Pin (latitude, longitude)", "Marcador (latitud, longitud)"),
    "map": (
        "Click the map to set the pin of the place that you last typed in.",
        "Toque el mapa para marcar el último lugar que escribió.",
    ),
    "topics": ("Besides emergencies, send me", "Además de emergencias, envíenme"),
    "routine": ("Routine notices, such as road work", "Avisos de rutina, como obras viales"),
    "weather": ("Weather warnings by email", "Avisos del tiempo por correo"),
    "save": ("Save", "Guardar"),
    "saved": ("Saved. You are signed up.", "Guardado. Ya está inscrito."),
    "delete": ("Delete my record", "Borrar mi registro"),
    "sure": ("Yes, stop warning me", "Sí, dejen de avisarme"),
    "deleted": (
        "Your record is deleted. We keep your number or email only so as not to contact you. "
        "You can sign up again at any time.",
        "Su registro fue borrado. Solo conservamos su número o correo para no contactarle. Puede "
        "inscribirse de nuevo cuando quiera.",
    ),
    "lapsed": (
        "Too much time went by, so nothing was saved or deleted. Ask for a new code.",
        "Pasó demasiado tiempo, así que no se guardó ni se borró nada. Pida un código nuevo.",
    ),
    "unfinished": (
        "One step is left. Until you save a place, we cannot tell when to warn you.",
        "Falta un paso. Hasta que guarde un lugar, no sabremos cuándo avisarle.",
    ),
    "full": (
        "Your record has no room for another phone or email. Remove one first.",
        "Su registro no admite otro teléfono o correo. Quite uno primero.",
    ),
    "no_email": (
        "Your record has no email address. Save it without weather emails, and then add one.",
        "Su registro no tiene correo. Guárdelo sin avisos del tiempo, y luego agregue uno.",
    ),
    "back": ("Back to my record", "Volver a mi registro"),
    "place": ("Place", "Lugar"),
    "leave": ("Sign out", "Salir"),
    "bad_address": (
        "That is not a whole phone number or email address.",
        "Ese no es un teléfono o correo completo.",
    ),
    "bad_country": (
        "We cannot send to that country or kind of number.",
        "No podemos enviar a ese país o tipo de número.",
    ),
    "no_consent": ("Check the box to agree.", "Marque la casilla para aceptar."),
    "no_channel": (
        "We cannot send that way. Choose another.",
        "No podemos enviar por ese medio. Elija otro.",
    ),
    "too_many": (
        "Too many codes were asked for. Try again in an hour.",
        "Se pidieron demasiados códigos. Intente en una hora.",
    ),
    "bad_code": ("That code is wrong, or too old.", "Ese código es incorrecto o ya venció."),
    "no_home": (
        "Give at least one place, or we cannot tell when to warn you.",
        "Indique al menos un lugar, para saber cuándo avisarle.",
    ),
    "unplaced": (
        "We cannot find that address. Set its pin on the map, or type its latitude and longitude.",
        "No encontramos esa dirección. Márquela en el mapa, o escriba su latitud y longitud.",
    ),
    "outside": (
        "That place is outside our area. Check its pin.",
        "Ese lugar está fuera de nuestra zona. Revise su marcador.",
    ),
    "last_point": ("Keep at least one phone or email.", "Conserve al menos un teléfono o correo."),
    "current": ("Current alerts", "Alertas vigentes"),
    "as_of": ("As of", "Actualizado:"),
    "refresh": ("Refresh", "Actualizar"),
    "partial": (
        "This was sent to one area, and may not apply where you are.",
        "Esto se envió a una zona, y puede no aplicar donde usted está.",
    ),
    "join": ("Sign up for alerts", "Inscribirse para recibir alertas"),
    "none": ("There are no alerts now.", "No hay alertas ahora."),
}
WORDS = {
    language: {name: both[n] for name, both in _WORDS.items()}
    for n, language in enumerate(("en", "es"))
}


class Refusal(Exception):
    """Its argument names the words that say why."""
