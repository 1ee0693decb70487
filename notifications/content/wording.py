"""What recipients read and hear around the sender's own text."""

from typing import Any

from django.utils.text import Truncator

from notifications.content.purposes import purpose_of
from notifications.content.segments import plain
from notifications.models import Kind, Mode, Notification

_LONGEST_TEXT, _LONGEST_NAME = 1600, 60
# No answer may be a carrier keyword: STOP, CANCEL, END or QUIT would block later pages.
PHRASES = {
    "en": {
        "drill": "DRILL",
        "drill_spoken": "This is a drill.",
        "from": "This is {agency}.",
        "page_reply": "Reply ACK {code}, or NO {code} if you can't take it.",
        "page_keys": "Press 1 to acknowledge, 2 to decline, or 9 to repeat. "
        "Press 3 if you are responding, or 4 if you are monitoring.",
        "page_voicemail": "To take this page, text A C K {spoken_code} to this number, "
        "or call the dispatcher.",
        "approval_reply": "Reply ACK {code} to approve, or NO {code} to refuse.",
        "approval_keys": "Press 1 to approve, 2 to refuse, or 9 to repeat.",
        "aired_reply": "Reply ACK {code} once aired, or NO {code} if you will not air it.",
        "aired_keys": "Press 1 if you have aired it, 2 if you will not air it, or 9 to repeat.",
        "first_text": "Reply STOP to opt out, HELP for help.",
        "stopped": "{agency}: You will get no more texts from this number. Reply START to undo.",
        "confirm_reply": "Reply OK to confirm.",
        "confirm_keys": "Press 1 to confirm that you heard this, or any other key to repeat.",
        "help_key": "If you need help, press 0.",
        "choice_reply": "Reply with a number: {choices}",
        "choice_key": "For {text}, press {number}.",
        "repeat_key": "Press 9 to repeat.",
        "help_button": "I need help",
        "plea_heard": "If you are in danger, call 911 now. Texts to this number may not be read "
        "in time. We have put yours before a dispatcher.",
        "plea_taken": "If you are in danger, call {emergency} now. We have put your call for help "
        "before a dispatcher, but it may not be seen in time.",
        "may_not_be_read": "Texts to this number may not be read. If you are in danger or cannot "
        "get to safety, call 911.",
        "call_back": "To hear this message again, call {number}.",
        "confirmed": "Thank you. Goodbye.",
        "withdrawn": "This message is no longer in effect. Goodbye.",
        "withdrawn_written": "This message is no longer in effect.",
        "answer_link": "Answer this page:",
        "help_link": "Confirm that you got this message, or tell us that you need help:",
        "email_unread": "Replies to this email are not read. If you are in danger, call 911.",
        "choice_link": "Give your answer here:",
        "confirm_link": "Confirm that you got this message:",
        "unsubscribe_link": "Unsubscribe from these emails:",
        "proof": "TEST, to you only:",
        "update": "UPDATE:",
        "newer": "There is a newer message.",
        "earlier": "Earlier, at {time}, we said:",
        "follow_latest": "Where these differ, follow the latest.",
        "retraction": "CORRECTION:",
        "all_clear": "ALL CLEAR:",
        "newer_stands": "This does NOT end any newer warning that we have sent you.",
        "disregard": 'Disregard our earlier message: "{text}"',
        "over": 'This is over: "{text}"',
    },
    "es": {
        "drill": "SIMULACRO (DRILL)",
        "drill_spoken": "Esto es un simulacro.",
        "from": "Le llama {agency}.",
        "page_reply": "Responda ACK {code}, o NO {code} si no puede atenderlo.",
        "page_keys": "Oprima 1 para aceptar, 2 para rechazar o 9 para repetir. "
        "Oprima 3 si va en camino, o 4 si queda al pendiente.",
        "page_voicemail": "Para aceptar, envíe A C K {spoken_code} por texto a este número, "
        "o llame a la central.",
        "approval_reply": "Responda ACK {code} para aprobar, o NO {code} para rechazar.",
        "approval_keys": "Oprima 1 para aprobar, 2 para rechazar o 9 para repetir.",
        "aired_reply": "Responda ACK {code} al emitirlo, o NO {code} si no lo emitirá.",
        "aired_keys": "Oprima 1 si ya lo emitió, 2 si no lo emitirá o 9 para repetir.",
        "first_text": "Responda STOP para cancelar, HELP para ayuda.",
        "stopped": "{agency}: Ya no le enviaremos textos. Responda START para reanudarlos.",
        "confirm_reply": "Responda OK para confirmar.",
        "confirm_keys": "Oprima 1 para confirmar que lo escuchó, u otra tecla para repetir.",
        "help_key": "Si necesita ayuda, oprima 0.",
        "choice_reply": "Responda con una cifra: {choices}",
        "choice_key": "Para {text}, oprima {number}.",
        "repeat_key": "Oprima 9 para repetir.",
        "help_button": "Necesito ayuda",
        "plea_heard": "Si corre peligro, llame al 911 ahora. Es posible que no leamos sus textos "
        "a tiempo. Ya pasamos el suyo a la central.",
        "plea_taken": "Si corre peligro, llame al {emergency} ahora. Pasamos su pedido de ayuda "
        "a la central, pero es posible que no lo vean a tiempo.",
        "may_not_be_read": "Es posible que no leamos sus textos. Si corre peligro o no puede "
        "ponerse a salvo, llame al 911.",
        "call_back": "Para volver a escuchar este mensaje, llame al {number}.",
        "confirmed": "Gracias. Adiós.",
        "withdrawn": "Este mensaje ya no está vigente. Adiós.",
        "withdrawn_written": "Este mensaje ya no está vigente.",
        "answer_link": "Responda a este aviso:",
        "help_link": "Confirme que recibió este mensaje, o díganos que necesita ayuda:",
        "email_unread": "No leemos las respuestas a este correo. Si corre peligro, llame al 911.",
        "choice_link": "Dé su respuesta aquí:",
        "confirm_link": "Confirme que recibió este mensaje:",
        "unsubscribe_link": "Para dejar de recibir estos correos:",
        "proof": "PRUEBA, solo para usted:",
        "update": "AVISO ACTUALIZADO:",
        "newer": "Hay un mensaje más reciente.",
        "earlier": "Antes, a las {time}, dijimos:",
        "follow_latest": "Si hay diferencias, siga el más reciente.",
        "retraction": "AVISO CORREGIDO:",
        "all_clear": "FIN DE LA ALERTA:",
        "newer_stands": "Esto NO anula un aviso posterior que le hayamos enviado.",
        "disregard": 'Ignore nuestro mensaje anterior: "{text}"',
        "over": 'Esto ha terminado: "{text}"',
    },
}


def phrase(name: str, language: str = "en", **values: str) -> str:
    return PHRASES.get(language.split("-")[0], PHRASES["en"])[name].format(**values)


def text_in(notification: Notification, wanted: str) -> tuple[str, str]:
    """The text and its language. A missing translation falls back, and never delays."""
    for language in (wanted, wanted.split("-")[0]):
        if language in notification.translations:
            return notification.translations[language], language
    return notification.text, "en"


def labeled(notification: Notification, text: str, language: str) -> str:
    return f"{phrase('drill', language)}: {text}" if notification.mode == Mode.DRILL else text


def sms_text(notification: Notification, wanted: str, first: bool = False) -> str:
    """Carriers want the sender named, and a person's `first` text to say how to stop them."""
    text, language = text_in(notification, wanted)
    text = notification.short_texts.get(language, text)
    if notification.kind == Kind.PAGE:
        prompt = purpose_of(notification).reply_phrase
        text += "\n" + phrase(prompt, language, code=notification.code)
    elif notification.choices:
        text += "\n" + choices_line(notification.choices, language)
    elif notification.strategy == Notification.Strategy.IN_ORDER:
        text += "\n" + phrase("confirm_reply", language)
    # A reply of ours within a conversation needs no introduction.
    name = notification.agency.name
    if notification.kind != Kind.DIRECT or (first and name not in text):
        text = f"{gist(name, _LONGEST_NAME)}: {text}"
    text = plain(labeled(notification, text, language))
    told = ("STOP" in text and "HELP" in text) or purpose_of(notification).despite_opt_out
    whole = f"{text}\n{phrase('first_text', language)}"
    return whole if first and not told and len(whole) <= _LONGEST_TEXT else text


def choices_in(choices: list[dict[str, Any]], language: str) -> dict[str, str]:
    """A call-out's answers, by their numbers."""
    return {
        str(number): choice["translations"].get(language.split("-")[0], choice["text"])
        for number, choice in enumerate(choices, 1)
    }


def choices_line(choices: list[dict[str, Any]], language: str) -> str:
    listed = (f"{number} = {text}" for number, text in choices_in(choices, language).items())
    return phrase("choice_reply", language, choices=", ".join(listed))


def email_subject(notification: Notification, wanted: str) -> str:
    text, language = text_in(notification, wanted)
    subject = (language == "en" and notification.subject) or gist(text, 90)
    # A line break in a header would start another header.
    return labeled(notification, " ".join(subject.split()), language)


def gist(text: str, length: int = 40) -> str:
    return Truncator(" ".join(text.split())).chars(length, truncate="...")


def named(notification: Notification) -> str:
    """As the subject of a sentence. People know a page by its code."""
    name = f"Page {notification.code}" if notification.code else str(notification)
    return f'{name}, "{gist(notification.text, 80)}",'


def spelled(digits: str) -> str:
    return " ".join(digits)
