from dataclasses import dataclass
from typing import Any

from notifications.sandbox.carrier.behavior import Habit
from notifications.sandbox.carrier.call import Call
from notifications.sandbox.carrier.exchange import Exchange
from notifications.sandbox.carrier.records import Message


@dataclass
class Phone:
    """One number, from the side of the person who holds it."""

    exchange: Exchange
    number: str

    @property
    def texts(self) -> list[Message]:
        return [m for m in self.exchange.messages_to.get(self.number, []) if not m.error_code]

    @property
    def calls(self) -> list[Call]:
        return list(self.exchange.calls_to.get(self.number, []))

    def send(self, body: str, to: str | None = None) -> Message:
        """By default, to whichever of our numbers wrote last."""
        with self.exchange.wire.lock:
            last = self.texts[-1].sender if self.texts else self.exchange.number
            return self.exchange.text_from(self.number, body, to or last)

    def dial(self, to: str | None = None) -> Call:
        with self.exchange.wire.lock:
            params = {"From": self.number, "To": to or self.exchange.number}
            return Call(self.exchange, params, inbound=True).start()

    def behave(self, **habit: Any) -> None:
        self.exchange.habits[self.number] = Habit(**habit)
