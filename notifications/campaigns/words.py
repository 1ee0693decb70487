"""What a campaign says. It opens by saying that nothing is wrong."""

SUBJECT = "Please confirm your contact details"
WORDS = {
    "en": {
        "sms": "Not an emergency. This number is on our emergency contact list. "
        "Reply OK if that is right, or NO if it is wrong.",
        "email": "This is not an emergency. This address is on our emergency contact list. "
        "If that is right, please confirm it with the link below.",
        "voice": "This is not an emergency. We are checking our emergency contact list.",
        "keys": "Press 1 if this is the right number for {names}, or 2 if it is not.",
        "or": " or ",
    },
    "es": {
        "sms": "No es una emergencia. Su teléfono figura en nuestra lista de emergencias. "
        "Responda OK si es correcto, o NO si no lo es.",
        "email": "No es una emergencia. Este correo figura en nuestra lista de contactos de "
        "emergencia. Si es correcto, confírmelo con el enlace de abajo.",
        "voice": "No es una emergencia. Estamos revisando nuestra lista de contactos.",
        "keys": "Oprima 1 si este es el número correcto de {names}, o 2 si no lo es.",
        "or": " o ",
    },
}
