"""Which of a person's points to use at once, and which to keep in reserve. No I/O here."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from notifications.audience.people import Line

# A call wakes someone whom a text could not reach.
_STAND_INS = ("voice", "sms", "email")


@dataclass(frozen=True)
class Router:
    channels: Sequence[str]
    opted_out: Collection[tuple[str, str]]
    # Every point on the chosen channels at once; otherwise the first on each.
    every_point: bool = False
    in_order: bool = False
    stand_ins: Collection[str] = ()

    def route(self, points: list[Line]) -> tuple[list[Line], list[Line]]:
        """The lines to use now, and those to fall back on in order."""
        if len(points) == 1 and self.every_point:  # Most residents, so it is worth a short cut.
            line = points[0]
            return points if line[0] in self.channels and line[:2] not in self.opted_out else [], []
        if "voice" in self.stand_ins:
            # A phone that takes texts takes calls, even after a STOP.
            called = {address for channel, address, _ in points if channel == "voice"}
            points = points + [
                ("voice", address, "")
                for channel, address, _ in points
                if channel == "sms" and address not in called
            ]
        usable = [line for line in dict.fromkeys(points) if line[:2] not in self.opted_out]
        chosen = [line for line in usable if line[0] in self.channels]
        if self.every_point:
            return chosen, []
        if self.in_order:
            now = chosen[:1]
        else:
            now = list({line[0]: line for line in reversed(chosen)}.values())[::-1]
        spare = [line for line in chosen if line not in now] + [
            line
            for channel in _STAND_INS
            if channel in self.stand_ins and channel not in self.channels
            for line in usable
            if line[0] == channel
        ]
        return (now, spare) if now else (spare[:1], spare[1:])
