"""A handset, as the person holding it sees it."""

import re
from typing import Any

from notifications.sandbox import dialling, texts
from notifications.sandbox.behaviour import Behaviour
from notifications.sandbox.calls import Call
from notifications.sandbox.network import Network
from notifications.sandbox.texts import Message

E164 = re.compile(r"\+[1-9][0-9]{6,14}")


class Phone:
    def __init__(self, network: Network, number: str) -> None:
        if not E164.fullmatch(number):
            raise ValueError(f"{number!r} is not a phone number like +18595550101.")
        self.network, self.number = network, number

    @property
    def texts(self) -> list[Message]:
        """Those that reached it."""
        return [text for text in self.network.threads.get(self.number, []) if text.reached_phone]

    @property
    def calls(self) -> list[Call]:
        """Those made to it."""
        return list(self.network.calls_to.get(self.number, []))

    def send(self, body: str, to: str | None = None) -> Message:
        with self.network.timers.lock:
            return texts.receive(self.network, self.number, self._ours(to), body)

    def dial(self, to: str | None = None) -> Call:
        with self.network.timers.lock:
            return dialling.dial_in(self.network, self.number, self._ours(to))

    def behave(self, **behaviour: Any) -> None:
        """Replace this phone's behaviour. With nothing given, it follows the carrier's default."""
        if behaviour:
            self.network.behaviours[self.number] = Behaviour(**behaviour)
        else:
            self.network.behaviours.pop(self.number, None)

    def _ours(self, to: str | None) -> str:
        if to is not None and not isinstance(to, str):
            raise ValueError(f"to must be a phone number as text, not {to!r}.")
        return to or self.network.account.number
