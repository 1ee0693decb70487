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
    "how": (
        "If you checked both texts and calls, send the code by",
        "Si marcó textos y llamadas, enviar la clave por",
    ),
    "sms": ("Text", "Texto"),
    "voice": ("Call", "Llamada"),
    "email": ("Email", "Correo"),
    "agree": ("How may we warn you?", "¿Cómo podemos avisarle?"),
    # Carriers' reviewers look for the rates notice in exactly these English words.
    "agree_sms": (
        "I agree to automated text messages (SMS) from {agency} at this number: emergency alerts, "
        "and routine notices if I choose them. Message frequency varies. Message and data rates "
        "may apply. Reply HELP for help, or STOP to opt out.",
        "Acepto mensajes de texto (SMS) automáticos de {agency} en este número: alertas de "
        "emergencia, y avisos de rutina si los elijo. La frecuencia de los mensajes varía. Pueden "
        "aplicarse tarifas de mensajes y datos (Message and data rates may apply). Responda HELP "
        "para obtener ayuda, o STOP para cancelar.",
    ),
    "agree_voice": (
        "I agree to automated calls from {agency} at this number, in a recorded or artificial "
        "voice: emergency alerts, and routine notices if I choose them.",
        "Acepto llamadas automáticas de {agency} en este número, con voz grabada o artificial: "
        "alertas de emergencia, y avisos de rutina si los elijo.",
    ),
    "agree_email": (
        "I agree to emails from {agency} at this address: emergency alerts, and routine notices "
        "if I choose them.",
        "Acepto correos de {agency} en esta dirección: alertas de emergencia, y avisos de rutina "
        "si los elijo.",
    ),
    "terms": ("Terms of service", "Términos del servicio"),
    "privacy": ("Privacy policy", "Política de privacidad"),
    "reach": ("Help from", "Ayuda de"),
    "phone": ("Phone", "Teléfono"),
    "text_help": ("Text HELP to", "Envíe HELP por texto al"),
    "reply_help": ("Reply HELP to any of our texts", "Responda HELP a cualquier texto nuestro"),
    # What a form with a single box says beside it.
    "consent": (
        "I agree to automated emergency calls, texts or emails at this number or address. "
        "Message rates may apply. I can delete my record here at any time.",
        "Acepto recibir llamadas, textos o correos automáticos de emergencia en este número o"
        " dirección. Pueden aplicarse cargos. Puedo borrar mi registro aquí en cualquier "
        "momento.",
    ),
    "send": ("Send me a code", "Enviarme una clave"),
    "code": (
        "Enter the six-digit code that we are sending to",
        "Escriba la clave de seis dígitos que estamos enviando a",
    ),
    "no_code": (
        "No code? If you once replied STOP to us, text START to that number, or ask for a call.",
        "¿No llega? Si alguna vez nos respondió STOP, envíe START a ese número, o pida una "
        "llamada.",
    ),
    "again": ("Start again", "Empezar de nuevo"),
    "go": ("Continue", "Continuar"),
    "your_code": ("{agency}: your code is {code}", "{agency}: su clave es {code}"),
    # The Spanish avoids á, í, ó and ú, any of which would more than double the segments.
    "code_text": (
        "{agency} emergency alerts: your code is {code}. Message and data rates may apply. "
        "Reply HELP for help, STOP to opt out.",
        "Alertas de {agency}: su clave es {code}. Pueden aplicarse tarifas de mensajes y datos. "
        "Responda HELP para ayuda, STOP para cancelar.",
    ),
    "short_code_text": (
        "{agency} alerts: code {code}. Msg&data rates may apply. HELP for help, STOP to opt out.",
        "Alertas de {agency}: clave {code}. Puede haber tarifas de msj/datos. Ayuda: HELP. "
        "Baja: STOP.",
    ),
    "name": ("Name", "Nombre"),
    "language": ("Language of my alerts", "Idioma de mis alertas"),
    "points": ("We reach you at", "Le avisamos a"),
    "add": ("Add another phone or email", "Agregar otro teléfono o correo"),
    "remove": ("Remove", "Quitar"),
    "homes": ("Places to be warned about", "Lugares sobre los que quiere avisos"),
    "street": ("Street address", "Dirección"),
    "city": ("City", "Ciudad"),
    "map": (
        "If the dot is wrong or missing, click the map where the place that you last typed is.",
        "Si el punto está mal o no aparece, marque en el mapa el último lugar que escribió.",
    ),
    "needs": ("Someone at my address (optional)", "Alguien en mi domicilio (opcional)"),
    "need_leaving": ("Needs help to leave", "Necesita ayuda para salir"),
    "need_power": (
        "Depends on power for medical equipment",
        "Depende de la electricidad para un equipo médico",
    ),
    "need_hearing": ("Is deaf or hard of hearing", "Es sordo o tiene dificultad para oír"),
    "needs_note": (
        "Only our dispatchers see this, and tell the crews who go door to door. It is no promise "
        "that help will come. Make your own plan too, and call 911 when in danger.",
        "Solo lo ven nuestros despachadores, que avisan a los equipos que van de puerta en puerta. "
        "No garantiza que llegue ayuda. Tenga su propio plan, y llame al 911 si corre peligro.",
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
        "Pasó demasiado tiempo, así que no se guardó ni se borró nada. Pida una clave nueva.",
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
    "no_consent": (
        "Check a box to agree: texts or calls for a phone, or emails for an email address.",
        "Marque una casilla para aceptar: textos o llamadas para un teléfono, o correos para una "
        "dirección de correo.",
    ),
    "no_channel": (
        "We cannot send that way. Choose another.",
        "No podemos enviar por ese medio. Elija otro.",
    ),
    "too_many": (
        "Too many codes were asked for. Try again in an hour.",
        "Se pidieron demasiadas claves. Intente en una hora.",
    ),
    "bad_code": ("That code is wrong, or too old.", "Esa clave es incorrecta o ya venció."),
    "no_home": (
        "Give at least one place, or we cannot tell when to warn you.",
        "Indique al menos un lugar, para saber cuándo avisarle.",
    ),
    "no_street": (
        "Give each place’s house number and street. A post office box will not do.",
        "Indique el número y la calle de cada lugar. No sirve un apartado postal.",
    ),
    "unplaced": (
        "Saved, but we cannot find that address on our map. Until our staff place it, you will not "
        "get warnings for its area. Check its spelling, or mark it on the map if there is one.",
        "Guardado, pero no encontramos esa dirección en nuestro mapa. Hasta que nuestro personal "
        "la ubique, no recibirá avisos de su zona. Revísela, o márquela en el mapa si lo hay.",
    ),
    "outside": (
        "That place is outside our area. Check the address, and its dot on the map.",
        "Ese lugar está fuera de nuestra zona. Revise la dirección y su punto en el mapa.",
    ),
    "last_point": ("Keep at least one phone or email.", "Conserve al menos un teléfono o correo."),
    "current": ("Current alerts", "Alertas vigentes"),
    "over": (
        "This alert is no longer in effect.",
        "Esta alerta ya no está vigente.",
    ),
    "full_alert": ("The full alert", "La alerta completa, en inglés"),
    "as_of": ("As of", "Actualizado:"),
    "refresh": ("Refresh", "Actualizar"),
    "partial": (
        "This was sent to one area, and may not apply where you are.",
        "Esto se envió a una zona, y puede no aplicar donde usted está.",
    ),
    "join": ("Sign up for alerts", "Inscribirse para recibir alertas"),
    "none": ("There are no alerts now.", "No hay alertas ahora."),
    "earlier": ("Earlier", "Antes"),
    "ended": ("Earlier messages, no longer in effect", "Mensajes anteriores, ya no vigentes"),
    "check": ("Is my address affected?", "¿Afecta a mi dirección?"),
    "check_hint": ("House number and street, or a crossing", "Número y calle, o un cruce"),
    "look_up": ("Check", "Consultar"),
    "inside": ("Yes. It is inside the area of:", "Sí. Está dentro de la zona de:"),
    "edge": (
        "It is at the very edge of this area, so act as if it were inside:",
        "Está justo en el límite de esta zona, así que actúe como si estuviera dentro:",
    ),
    "wide": ("This has no outline, and may apply too:", "Esto no tiene límites, y puede aplicar:"),
    "clear": (
        "It is outside the areas shown, for now. If you feel unsafe, do not wait to be told.",
        "Por ahora está fuera de las zonas indicadas. Si no se siente a salvo, no espere un aviso.",
    ),
    "estimated": (
        "Its position is estimated from the street’s numbers. Look at the map too.",
        "Su posición se estima por la numeración de la calle. Mire también el mapa.",
    ),
    "which": ("Which do you mean?", "¿A cuál se refiere?"),
    "unknown": (
        "We cannot find that address, so we cannot say. Look at the map and read the messages.",
        "No encontramos esa dirección, así que no lo sabemos. Mire el mapa y lea los mensajes.",
    ),
    "map_of": ("Map of the areas, by number", "Mapa de las zonas, por número"),
    "text_terms": (
        "Msg frequency varies. Msg&data rates may apply. HELP for help, STOP to opt out.",
        "Frecuencia variable. Puede haber tarifas de msj/datos. Ayuda: HELP. Baja: STOP.",
    ),
    "joined_event": (
        "{agency}: You are signed up for alerts about {event}.",
        "{agency}: Ya recibe nuestras alertas sobre {event}.",
    ),
    "event_over": (
        "{agency}: Alerts about {event} have ended. For alerts at home, go to {link}",
        "{agency}: Las alertas sobre {event} terminaron. Para alertas en casa, visite {link}",
    ),
    "joined_nowhere": (
        "{agency} alerts: One step is left. Text {word} and your address, like {word} 12 Elm St, "
        "so that we know when to warn you.",
        "Alertas de {agency}: Falta un paso. Escriba {word} y su domicilio, como {word} 12 Elm St, "
        "para saber de qué avisarle.",
    ),
    "joined_already": (
        "{agency} alerts: You are already signed up. To change your record, go to {link}",
        "Alertas de {agency}: Ya tiene un registro. Para cambiarlo, visite {link}",
    ),
    "joined_at": (
        "{agency}: You are signed up for emergency alerts at {street}.",
        "{agency}: Ya recibe nuestras alertas de emergencia para {street}.",
    ),
    "joined_unplaced": (
        "{agency} alerts: We cannot find {street}, so we cannot yet warn you there. Text {word} "
        "and the address again, with its town, or go to {link}",
        "Alertas de {agency}: No encontramos {street}, y por ahora no podemos avisarle. Escriba "
        "{word} y el domicilio con su ciudad, o visite {link}",
    ),
    "joined_full": (
        "{agency} alerts: Your record has no room for another address. Change it at {link}",
        "Alertas de {agency}: Su registro no admite otro domicilio. Para cambiarlo, visite {link}",
    ),
}
WORDS = {
    language: {name: both[n] for name, both in _WORDS.items()}
    for n, language in enumerate(("en", "es"))
}


class Refusal(Exception):
    """Its argument names the words that say why."""
