"""The words that page officials about a statement. A text opens it; a call reads all of it."""

import unicodedata

from django.utils import timezone

from directory.formats.addresses import as_dialed
from directory.models import Channel
from notifications.bridge.flow.reading import readable
from notifications.bridge.models import Network, Statement
from notifications.channels.routes import routes
from notifications.content.segments import TOLL_FREE, costly_characters, count_segments, plain
from notifications.content.sentences import ended, opening
from notifications.content.speech import VoiceResponse, hang_up_after, say
from notifications.content.wording import phrase, sms_text, spelled
from notifications.models import Delivery, Kind, Lane, Mode, Notification
from notifications.replies.calls import key_url

_SEGMENTS, _READINGS, _LONGEST_CODE = 3, 2, "0" * 8
_MORE = "More by phone and email."
_SIGNS = {"°": " deg ", "º": " deg ", "≥": ">=", "≤": "<=", "±": "+/-"}


def _our_number() -> str:
    return as_dialed(next((way.sender for way in routes(Channel.VOICE, Lane.PAGE)), "our number"))


def how_to_activate(network: Network) -> str:
    which = "" if network.name == network.agency.name else f" {network}"
    return (
        f"Not on the air yet. To activate{which}, call {_our_number()} with your PIN, "
        "or use the console."
    )


def text_for(statement: Statement) -> str:
    """Its opening sentences, which name the hazard, and then what is wanted."""

    def fits(text: str) -> bool:
        page = Notification(
            agency=statement.agency, mode=statement.mode, kind=Kind.PAGE, code=_LONGEST_CODE
        )
        page.text = text
        return count_segments(sms_text(page, "en", first=True), TOLL_FREE[0]) <= _SEGMENTS

    how, brief = how_to_activate(statement.network), f"Call {_our_number()} with your PIN."
    whole = ended(_cheap(statement.text))
    if fits(f"{whole} {how}"):
        return f"{whole} {how}"
    if start := opening(whole, lambda kept: fits(f"{kept} {_MORE} {how}")):
        return f"{start} {_MORE} {how}"
    if start := opening(whole, lambda kept: fits(f"{kept} {brief}")):
        return f"{start} {brief}"
    return f"An emergency statement for broadcast is too long to text. {brief}"


def _cheap(text: str) -> str:
    """One accent or degree sign would more than halve what a text holds."""
    text = plain(text)
    for odd in costly_characters(text):
        bare = (
            _SIGNS.get(odd) or unicodedata.normalize("NFKD", odd).encode("ascii", "ignore").decode()
        )
        text = text.replace(odd, bare or (odd if odd.isalnum() else " "))
    return " ".join(text.split())


def call_for(delivery: Delivery, machine: bool = False) -> VoiceResponse | None:
    page = delivery.notification
    statement = Statement.objects.filter(page=page).first()
    if statement is None or not page.is_sending(timezone.now()):
        return None
    drill = phrase("drill_spoken") if page.mode == Mode.DRILL else ""
    said = [
        drill,
        phrase("from", agency=page.agency.name),
        ended(readable(statement.text)),
        "That is the statement drafted for broadcast.",
        how_to_activate(statement.network),
        drill,
        phrase("page_voicemail", spoken_code=spelled(page.code)) if machine else "",
        phrase("page_keys"),
    ]
    response = VoiceResponse()
    for _ in range(1 if machine else _READINGS):
        keys = response.gather(action=key_url(delivery), num_digits=1, timeout=4, finish_on_key="")
        say(keys, " ".join(filter(None, said)))
    return hang_up_after(response)
