"""Replies that no person typed."""

import re

from notifications.replies.language.words import any_of

_MACHINE = any_of(
    r"auto ?(?:matic|mated)? ?(?:reply|response|responder|message|text)\w*,do not disturb"
    r",focus (?:is )?(?:turned )?on,not receiving notifications,notifications silenced"
    r",sent from my car,driving mode,(?:ill|will) see your message,(?:this|the) mailbox"
    r",respond (?:later|when|as soon|once|shortly|during|to your),is a landline,not in service"
    r",unable to (?:receive|deliver),message blocking,free msg,unmonitored,not monitored"
    r",(?:can ?not|does not) (?:receive|accept) (?:texts?|sms|messages),rates may apply"
    r",reply stop,business hours,your (?:message|text) (?:has been|was) \w+"
    r",(?:thanks|thank you) for (?:contacting|texting|reaching)"
    r",estoy conduciendo,(?:respuesta|mensaje) automatic[ao],no molestar"
)
# A phone offers these at a touch, and people also write them among words of their own.
CANNED = any_of(
    r"out of (?:the )?office,cant (?:talk|text),in a meeting,driving right now"
    r",(?:ill|will) (?:get back to you|call you (?:later|back)|reply|text you)"
    r",call (?:me|you) later,away from my (?:phone|desk),(?:thanks|thank you) for your (?:message"
    r"|text)"
)
# No phone opens with these by itself, so what follows is a person's own.
_DELIBERATE = re.compile(r"(?:ack|omw|otw|en ?route|responding|on my way|10 ?4)\b")
OUR_PROMPT = re.compile(r"(?:reply|responda) ack (\d+)\b.{0,20}\bno \1")


def is_machine(words: str) -> bool:
    return bool(
        OUR_PROMPT.search(words) or (_MACHINE.search(words) and not _DELIBERATE.match(words))
    )
